package org.warpline.internal.formats.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.image.ImageFormat.Head;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.formats.image.nifti.NiftiReader;
import org.warpline.internal.formats.image.text.MetaImageReader;
import org.warpline.internal.formats.image.text.NrrdReader;
import org.warpline.internal.formats.image.tiff.SliceFolder;
import org.warpline.internal.formats.image.tiff.TiffReader;

/** Tells the format of a file from its first bytes, and hands it to that format's reader. */
final class Formats {
  /** The first that recognises a file reads it. */
  private static final List<ImageFormat> ALL =
      List.of(
          NiftiReader.FORMAT,
          MghReader.FORMAT,
          NrrdReader.FORMAT,
          ArrowReader.FORMAT,
          TiffReader.FORMAT,
          MetaImageReader.FORMAT);

  static final List<String> SUFFIXES =
      ALL.stream().flatMap(format -> format.suffixes().stream()).toList();

  private static final int HEAD_BYTES = 544;
  private static final int DICOM_PREAMBLE_BYTES = 128;
  private static final int FOLDER_DEPTH = 4;
  private static final int FOLDER_ENTRIES = 200;

  private Formats() {}

  static ImageHeader readHeader(Path file, ImageReading reading) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (attributes.isDirectory() && SliceFolder.isOne(file)) {
      return TiffReader.readFolder(file, reading);
    }
    if (attributes.isDirectory()) {
      throw holdsDicom(file)
          ? dicom(file, "is a folder of DICOM files")
          : Failure.badFile(file, "is a folder, not an image file");
    }
    if (!attributes.isRegularFile()) {
      throw Failure.badFile(file, "is a pipe or a device, not an image file");
    }
    ImageHeader header = dispatch(file, Companions.headerOf(file), reading);
    Limits.require3d(file, header.grid().shape());
    return header;
  }

  private static ImageHeader dispatch(Path named, Path file, ImageReading reading)
      throws IOException {
    Packing packing = Streams.isGzip(file, 0) ? Packing.GZIP : Packing.NONE;
    Head head = new Head(named, file, packing, Streams.head(file, 0, packing, HEAD_BYTES), reading);
    for (ImageFormat format : ALL) {
      if (format.test().test(head)) {
        return format.reader().read(head);
      }
    }
    if (isDicom(file, head.text())) {
      throw dicom(file, "is a DICOM file");
    }
    throw Failure.badFile(file, whatElse(file, packing, head.text()));
  }

  /** Names what users most often have in place of their image. */
  private static String whatElse(Path file, Packing packing, String head) {
    String start = head.stripLeading().toLowerCase(Locale.ROOT);
    if (head.isEmpty()) {
      return "the file is empty";
    }
    if (start.startsWith("version https://git-lfs") || start.startsWith("/annex/objects/")) {
      return "is a Git LFS or git-annex pointer; get its content (git lfs pull, datalad get)";
    }
    if (start.startsWith("<!doctype html") || start.startsWith("<html")) {
      return "is a web page, not an image; download the image again";
    }
    if (head.startsWith("PK\3\4") || head.startsWith("ustar", 257) || head.startsWith("BZh")) {
      return "is a zip, tar or bzip2 archive; unpack it first";
    }
    if (packing == Packing.GZIP
        && (head.startsWith("\u001f\u008b")
            || head.startsWith("NRRD")
            || head.startsWith("II*")
            || head.startsWith("MM\0*")
            || head.startsWith("ARROW1"))) {
      return "has been compressed as a whole once too often; run gunzip on it";
    }
    if (ImageFiles.suffix(file).startsWith(".img")) {
      return "holds voxels without a header: its .hdr file is missing";
    }
    List<String> names = ALL.stream().map(ImageFormat::name).toList();
    return "is not an image in a format that Warpline reads (" + String.join(", ", names) + ")";
  }

  private static boolean isDicom(Path file, String head) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return head.startsWith("DICM", DICOM_PREAMBLE_BYTES)
        || name.endsWith(".dcm")
        || name.endsWith(".ima");
  }

  /** Looks at a few entries only: the folder may be a whole archive. */
  private static boolean holdsDicom(Path folder) {
    try (Stream<Path> entries = Files.walk(folder.toRealPath(), FOLDER_DEPTH)) {
      for (Path entry : entries.limit(FOLDER_ENTRIES).filter(Files::isRegularFile).toList()) {
        byte[] head = Streams.head(entry, 0, Packing.NONE, HEAD_BYTES);
        if (isDicom(entry, new String(head, StandardCharsets.ISO_8859_1))) {
          return true;
        }
      }
      return false;
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }

  private static Failure dicom(Path file, String what) {
    return Failure.badFile(
        file,
        what + "; convert the series to NIfTI first: dcm2niix -z y -o OUT_FOLDER DICOM_FOLDER");
  }
}

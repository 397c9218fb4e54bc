package org.warpline.internal.formats.image.nifti;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.Companions;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageFormat;
import org.warpline.internal.formats.image.ImageFormat.Head;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading.NiftiMatrix;
import org.warpline.internal.formats.image.Storage;
import org.warpline.internal.formats.image.StreamStorage;
import org.warpline.internal.formats.image.Streams;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.formats.image.ValueCoding;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;
import org.warpline.internal.imaging.VolumeHeader;

/** The headers of NIfTI-1, NIfTI-2 and their ancestor, Analyze 7.5. */
public final class NiftiReader {
  public static final ImageFormat FORMAT =
      new ImageFormat(
          "NIfTI, Analyze",
          List.of(".nii.gz", ".nii", ".hdr.gz", ".hdr", ".img.gz", ".img"),
          head -> recognises(head.bytes()),
          NiftiReader::read);

  private static final int MAX_DIMENSIONS = 7;
  private static final int FIRST_CIFTI_INTENT = 3000;
  private static final int LAST_CIFTI_INTENT = 3099;
  private static final int INTENT_RGB = 2003;
  private static final int INTENT_RGBA = 2004;

  private final Path file;
  private final NiftiLayout fields;

  private NiftiReader(Path file, NiftiLayout fields) {
    this.file = file;
    this.fields = fields;
  }

  private static boolean recognises(byte[] head) {
    int size = head.length < Integer.BYTES ? 0 : NiftiLayout.over(head).headerBytes();
    return size == NiftiLayout.VERSION_1_BYTES || size == NiftiLayout.VERSION_2_BYTES;
  }

  private static ImageHeader read(Head head) throws IOException {
    NiftiLayout fields = NiftiLayout.over(head.bytes());
    if (head.bytes().length < fields.headerBytes()) {
      throw new EOFException();
    }
    return new NiftiReader(head.file(), fields)
        .header(head.named(), head.packing(), head.reading().niftiMatrix());
  }

  private ImageHeader header(Path named, Packing packing, NiftiMatrix choice) throws IOException {
    boolean isAnalyze = !hasMagic();
    int intent = isAnalyze ? 0 : (int) fields.get(HeaderField.INTENT_CODE);
    if (intent >= FIRST_CIFTI_INTENT && intent <= LAST_CIFTI_INTENT) {
      throw Failure.badFile(file, "is a CIFTI file: a matrix over brain locations, not a volume");
    }
    if (intent == INTENT_RGB || intent == INTENT_RGBA) {
      throw FileFailures.colour(file);
    }
    ValueCoding coding = coding();
    long components = components();
    Shape shape = Limits.checkedShape(file, size(1), size(2), size(3), components);
    List<String> warnings = new ArrayList<>();
    Affine voxelToWorld =
        isAnalyze
            ? AnalyzeGeometry.of(file, fields, shape, warnings)
            : NiftiGeometry.of(fields, shape, choice, warnings);
    Grid grid = Limits.checkedGrid(file, shape, voxelToWorld);
    Storage storage =
        isAnalyze || ImageFiles.suffix(file).startsWith(".hdr")
            ? imgFile(named, coding, shape.voxels() * components)
            : new StreamStorage(file, 0, packing, offsetInSingleFile(), coding, false);
    String format = isAnalyze ? "Analyze 7.5" : fields.isVersion2() ? "NIfTI-2" : "NIfTI-1";
    return new ImageHeader(
        named, format, volume(grid, (int) components, intent), storage, warnings);
  }

  private boolean hasMagic() {
    boolean found =
        fields.get(HeaderField.MAGIC, 0) == 'n'
            && (fields.get(HeaderField.MAGIC, 1) == '+' || fields.get(HeaderField.MAGIC, 1) == 'i')
            && fields.get(HeaderField.MAGIC, 2) == (fields.isVersion2() ? '2' : '1');
    if (!found && (fields.isVersion2() || !ImageFiles.suffix(file).startsWith(".hdr"))) {
      throw Failure.badFile(file, "its header is damaged: it lacks NIfTI's magic string");
    }
    // NIfTI-2 goes on with CR LF SUB LF, to show a transfer that changed the ends of lines.
    if (fields.isVersion2()
        && fields.get(HeaderField.MAGIC, 4) != 0
        && (fields.get(HeaderField.MAGIC, 4) != '\r' || fields.get(HeaderField.MAGIC, 7) != '\n')) {
      throw Failure.badFile(file, "was damaged by a transfer in text mode; copy it as binary");
    }
    return found;
  }

  /** Entries beyond dim[0] mean nothing, and some programs write 0 for an unused one. */
  private long size(int axis) {
    long dimensions = (long) fields.get(HeaderField.DIM, 0);
    if (dimensions < 1 || dimensions > MAX_DIMENSIONS) {
      throw Failure.badFile(file, "its header is damaged: it claims " + dimensions + " dimensions");
    }
    long size = axis > dimensions ? 1 : (long) fields.get(HeaderField.DIM, axis);
    return axis > 3 && size == 0 ? 1 : size;
  }

  private long components() {
    double product = 1;
    for (int axis = 4; axis <= MAX_DIMENSIONS; axis++) {
      if (size(axis) < 0) {
        return size(axis);
      }
      product *= (double) size(axis);
    }
    return (long) product;
  }

  private ValueCoding coding() {
    double slope = fields.get(HeaderField.SCL_SLOPE);
    double intercept = fields.get(HeaderField.SCL_INTER);
    return slope == 0 || !Double.isFinite(slope)
        ? ValueCoding.unscaled(type(), fields.order())
        : new ValueCoding(
            type(), fields.order(), slope, Double.isFinite(intercept) ? intercept : 0);
  }

  private VoxelType type() {
    int datatype = (int) fields.get(HeaderField.DATATYPE);
    for (VoxelType type : VoxelType.values()) {
      if (NiftiLayout.datatypeOf(type) == datatype) {
        return type;
      }
    }
    throw switch (datatype) {
      case 128, 2304 -> FileFailures.colour(file);
      case 32, 1792, 2048 -> Failure.badFile(file, "holds complex numbers; save their magnitude");
      case 1 -> Failure.badFile(file, "holds one bit per voxel; save it as uint8");
      case 1536 -> Failure.badFile(file, "holds 128-bit floats; save it as float32");
      default -> Failure.badFile(file, "its header is damaged: no data type has code " + datatype);
    };
  }

  private VolumeHeader volume(Grid grid, int components, int intent) {
    if (components > 1 && intent == NiftiLayout.INTENT_DISPLACEMENT) {
      return ImageHeader.vectors(
          grid, components, ImageHeader.RAS_VECTORS, NiftiGeometry.unitMm(fields));
    }
    if (components > 1 && intent == NiftiLayout.INTENT_VECTOR) {
      return ImageHeader.vectors(
          grid, components, ImageHeader.LPS_VECTORS, NiftiGeometry.unitMm(fields));
    }
    VolumeHeader image = VolumeHeader.image(grid, components);
    double perSecond =
        switch ((int) fields.get(HeaderField.XYZT_UNITS) & 0x38) {
          case 16 -> 1e3;
          case 24 -> 1e6;
          default -> 1;
        };
    float timeOffsetS = hasMagic() ? (float) (fields.get(HeaderField.TOFFSET) / perSecond) : 0;
    if (size(4) > 1 && timeOffsetS != 0 && Float.isFinite(timeOffsetS)) {
      image = image.with(ImageHeader.TIME_OFFSET_S, Float.toString(timeOffsetS));
    }
    float timeStepS = (float) (fields.get(HeaderField.PIXDIM, 4) / perSecond);
    return size(4) > 1 && timeStepS > 0 && Float.isFinite(timeStepS)
        ? image.with(ImageHeader.TIME_STEP_S, Float.toString(timeStepS))
        : image;
  }

  /** The standard reads an offset that is too small as the end of the header. */
  private long offsetInSingleFile() {
    return Math.max(
        (long) fields.get(HeaderField.VOX_OFFSET),
        fields.headerBytes() + NiftiLayout.EXTENDER_BYTES);
  }

  private Storage imgFile(Path named, ValueCoding coding, long values) throws IOException {
    Path data = named.equals(file) ? Companions.withSuffix(file, ".img") : named;
    if (data == null) {
      throw Companions.missingData(file, ImageFiles.stem("" + file.getFileName()) + ".img");
    }
    long offset = (long) fields.get(HeaderField.VOX_OFFSET);
    // Bare voxels can start like gzip by chance; their file then has exactly the expected size.
    boolean isGzip =
        Streams.isGzip(data, 0) && Files.size(data) != offset + values * coding.type().bytes();
    return new StreamStorage(data, 0, isGzip ? Packing.GZIP : Packing.NONE, offset, coding, false);
  }
}

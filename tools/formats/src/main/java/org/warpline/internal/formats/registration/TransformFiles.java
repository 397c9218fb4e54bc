package org.warpline.internal.formats.registration;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.MatrixText;
import org.warpline.internal.formats.PlainText;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.nifti.NiftiIntent;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkHdf5;
import org.warpline.internal.formats.itk.ItkWarp;

/**
 * Reads the transforms of every tool. A file that does not say what it is needs its tool's name.
 */
public final class TransformFiles {
  private static final Pattern TEXT_NAME =
      Pattern.compile("(?is).*\\.(txt|tfm|mat|lta|fsl|xfm|dat|1d)");
  private static final Pattern BARE_MATRIX = Pattern.compile("[\\s0-9.,eExXpPa-f+\u2212-]*+");
  private static final int HEAD_BYTES = 4096;

  private TransformFiles() {}

  public static List<Link> read(TransformName name) {
    return read(name, ImageReading.DEFAULT);
  }

  /** The links of a file from the fixed to the moving side, whether or not its name inverts it. */
  public static List<Link> read(TransformName name, ImageReading images) {
    Path file = name.file();
    if (!Files.exists(file)) {
      throw Failure.badFile(file, "no such file or folder");
    }
    return switch (name.tool()) {
      case "flirt" ->
          List.of(Flirt.read(file, grid(name, images, name.ref()), grid(name, images, name.in())));
      case "fnirt" ->
          List.of(Fnirt.read(fieldOf(name), grid(name, images, name.in()), name.absolute()));
      case "spm" -> List.of(RasField.spm(fieldOf(name)));
      case "greedy" ->
          List.of(
              Link.Affines.of(
                  MatrixText.matrices(file, MatrixText.lines(MatrixText.read(file)), 0)));
      default -> byContent(file);
    };
  }

  /** The one affine map that a name stands for. */
  public static Affine affine(TransformName name, ImageReading images) {
    Affine map = Affine.IDENTITY;
    for (Link link : read(name, images)) {
      if (!(link instanceof Link.Affines affines) || affines.maps().size() != 1) {
        throw Failure.badFile(
            name.file(), "holds a field or a series of transforms, and one affine is needed here");
      }
      map = affines.maps().getFirst().after(map);
    }
    return name.inverted() ? map.inverse() : map;
  }

  /** Whether a file holds a transform and is no image. */
  public static boolean isOne(Path file) {
    if (TEXT_NAME.matcher(file.toString()).matches()) {
      return true;
    }
    String head = head(file);
    return !ImageFiles.isImageName(file.toString())
        && (head.startsWith("HDF", 1)
            || head.startsWith("#Insight")
            || Lta.recognises(head)
            || isBare(head));
  }

  /** Whether a folder is MCFLIRT's, with a matrix for each volume. */
  public static boolean isFolderOfMatrices(Path folder) {
    return Files.exists(Flirt.part(folder, 0));
  }

  private static List<Link> byContent(Path file) {
    if (isFolderOfMatrices(file)) {
      throw Failure.badFile(
          file, "holds matrices of FSL's MCFLIRT. Name it as flirt:FOLDER,in=SERIES,ref=IMAGE.");
    }
    if (!isOne(file)) {
      return List.of(field(ImageFiles.header(file)));
    }
    if (head(file).startsWith("HDF", 1)) {
      return ItkHdf5.read(file);
    }
    String text = MatrixText.read(file);
    if (isBare(text)) {
      throw Failure.badFile(
          file,
          "is a bare matrix, which FSL and Greedy each mean differently. Name it as"
              + " flirt:FILE,in=MOVING,ref=FIXED, or as greedy:FILE if Greedy or NiftyReg wrote it.");
    }
    return List.of(
        Lta.recognises(text) ? Lta.read(file, text) : Link.Affines.of(ItkAffine.readAll(file)));
  }

  private static boolean isBare(String text) {
    String numbers = String.join(" ", MatrixText.lines(text));
    return !numbers.isBlank() && BARE_MATRIX.matcher(numbers).matches();
  }

  private static Link field(ImageHeader header) {
    NiftiIntent intent = NiftiIntent.of(header);
    Fnirt.refuseCoefficients(header.file(), intent);
    return switch (toolOf(header, intent)) {
      case "niftyreg" -> RasField.niftyReg(header, intent);
      case "spm" -> RasField.spm(header);
      case "fnirt" ->
          throw Failure.badFile(
              header.file(),
              "is a field of FSL's FNIRT, which needs the moving image. Name it as fnirt:FILE,in=MOVING.");
      default ->
          new Link.Displacements(
              header.dataFile(),
              ItkWarp.header(header.file()).grid(),
              null,
              true,
              (scratch, progress) -> ItkWarp.load(header.file(), scratch, progress));
    };
  }

  /** The tool that a field's header names, or nothing. */
  private static String toolOf(ImageHeader header, NiftiIntent intent) {
    return switch (intent.name()) {
      case "NREG_TRANS", "NREG_CPP_FILE", "NREG_VEL_STEP" -> "niftyreg";
      case "Mapping" -> "spm";
      default ->
          intent.code() == Fnirt.DISPLACEMENT_INTENT ? "fnirt" : header.holdsVectors() ? "itk" : "";
    };
  }

  /** The header of a field whose tool the user named, unless the file says otherwise. */
  private static ImageHeader fieldOf(TransformName name) {
    ImageHeader header = ImageFiles.header(name.file());
    NiftiIntent intent = NiftiIntent.of(header);
    Fnirt.refuseCoefficients(name.file(), intent);
    String own = toolOf(header, intent);
    // SPM's fields have ITK's intent where they have any.
    if (!own.isEmpty()
        && !own.equals(name.tool())
        && !(own.equals("itk") && name.tool().equals("spm"))) {
      throw Failure.badFile(
          name.file(),
          "says that it is a field of "
              + own.toUpperCase(Locale.ROOT)
              + ". Leave out "
              + name.tool()
              + ":.");
    }
    return header;
  }

  private static Grid grid(TransformName name, ImageReading images, @Nullable Path image) {
    if (image == null) {
      String wanted = name.tool().equals("flirt") ? ",in=MOVING,ref=FIXED" : ",in=MOVING";
      throw Failure.badFile(
          name.file(),
          "FSL's transforms need the images that they were made for. Name it as "
              + name.tool()
              + ":FILE"
              + wanted
              + ".");
    }
    return images.header(image).grid();
  }

  private static String head(Path file) {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return PlainText.decode(in.readNBytes(HEAD_BYTES));
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }
}

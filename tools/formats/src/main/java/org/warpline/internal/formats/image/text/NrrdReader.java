package org.warpline.internal.formats.image.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.LengthUnits;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.PlainText;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.Companions;
import org.warpline.internal.formats.image.ImageFormat;
import org.warpline.internal.formats.image.ImageFormat.Head;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.Storage;
import org.warpline.internal.formats.image.StreamStorage;
import org.warpline.internal.formats.image.Streams;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.formats.image.ValueCoding;
import org.warpline.internal.imaging.VolumeHeader;

/** The header of an NRRD file, attached (.nrrd) or detached (.nhdr). */
public final class NrrdReader {
  public static final ImageFormat FORMAT =
      new ImageFormat(
          "NRRD",
          List.of(".nrrd", ".nhdr"),
          head -> !head.isPacked() && PlainText.decode(head.bytes()).startsWith("NRRD000"),
          NrrdReader::read);

  private static final String DIRECTIONS = "space directions";
  private static final String ORIGIN = "space origin";
  private static final List<String> GRID_KINDS = List.of("domain", "space", "time", "none", "???");

  private final Path file;
  private final TextHeader fields;
  private final boolean ignoresUnits;
  private final int dimensions;
  private final String firstKind;

  /** Whether the first axis, rather than the last, is the one that does not run through space. */
  private final boolean componentsFirst;

  private NrrdReader(Path file, TextHeader fields, boolean ignoresUnits) {
    this.ignoresUnits = ignoresUnits;
    this.file = file;
    this.fields = fields;
    this.dimensions = fields.dimensions("dimension");
    this.firstKind = fields.word("kinds", "domain").split("\\s+", 2)[0];
    this.componentsFirst =
        fields.word(DIRECTIONS, "").startsWith("none")
            || (!fields.has(DIRECTIONS) && !GRID_KINDS.contains(firstKind));
  }

  private static ImageHeader read(Head head) throws IOException {
    return new NrrdReader(
            head.file(),
            TextHeader.read(head.file(), ':', String::isEmpty),
            head.reading().ignoresNrrdUnits())
        .header();
  }

  private ImageHeader header() throws IOException {
    String kinds = fields.word("kinds", "");
    if (kinds.contains("color")) {
      throw FileFailures.colour(file);
    }
    if (kinds.contains("complex")) {
      throw Failure.badFile(file, "holds complex numbers; save their magnitude");
    }
    if (kinds.contains("matrix")) {
      throw Failure.badFile(
          file,
          "holds tensors, which are read only from NIfTI; save it as .nii.gz with intent 1005");
    }
    if (dimensions == 3 && (componentsFirst || fields.word(DIRECTIONS, "").contains("none"))) {
      throw Failure.badFile(file, "is a 2D image with components; Warpline needs 3D ones");
    }
    long[] sizes = fields.integers("sizes", dimensions);
    int x = componentsFirst ? 1 : 0;
    long components = dimensions == 3 ? 1 : sizes[componentsFirst ? 0 : 3];
    Shape shape = Limits.checkedShape(file, sizes[x], sizes[x + 1], sizes[x + 2], components);
    List<String> warnings = new ArrayList<>();
    if (unitMm() != 1) {
      warnings.add(
          "its lengths are converted from its space units to millimetres. ITK and ANTs ignore those"
              + " units; for transforms that they can use on this file, add --ignore-nrrd-units");
    }
    Grid grid = Limits.checkedGrid(file, shape, toRas().after(voxelToSpace(warnings)));
    VolumeHeader volume =
        componentsFirst && firstKind.contains("vector")
            ? ImageHeader.vectors(grid, (int) components, ImageHeader.LPS_VECTORS, unitMm())
            : VolumeHeader.image(grid, (int) components);
    return new ImageHeader(file, "NRRD", volume, storage(shape.voxels() * components), warnings);
  }

  /** Like ITK, takes a space without anatomical directions for LPS. */
  private Affine toRas() {
    double mm = unitMm();
    return switch (fields.word("space", "").replace("-time", "")) {
      case "right-anterior-superior", "ras", "rast" -> Affine.scaling(mm, mm, mm);
      case "left-anterior-superior", "las", "last" -> Affine.scaling(-mm, mm, mm);
      default -> Affine.scaling(-mm, -mm, mm);
    };
  }

  private double unitMm() {
    String key = "space units";
    String[] quoted = fields.word(key, "").split("\"", 3);
    String unit = quoted.length < 2 ? "" : quoted[1];
    double mm =
        ignoresUnits || unit.isEmpty() || unit.equals("pixel") ? 1 : LengthUnits.millimetres(unit);
    if (Double.isNaN(mm)) {
      throw fields.unusable(key);
    }
    return mm;
  }

  private Affine voxelToSpace(List<String> warnings) {
    if (!fields.has(DIRECTIONS)) {
      warnings.add("it has no space directions; using its spacings along L, P and S, as ITK does");
      double[] spacings = fields.has("spacings") ? fields.numbers("spacings", dimensions) : null;
      double[] along = {1, 1, 1};
      for (int axis = 0; spacings != null && axis < 3; axis++) {
        double spacing = spacings[axis + (componentsFirst ? 1 : 0)];
        along[axis] = Double.isNaN(spacing) ? 1 : spacing;
      }
      return Affine.scaling(along[0], along[1], along[2]);
    }
    // A series has either an axis without direction or, from ITK, a space of four dimensions.
    int space = fields.word(DIRECTIONS, "").contains("none") ? 3 : dimensions;
    double[] directions = fields.numbers(DIRECTIONS, space * space);
    double[] origin = fields.has(ORIGIN) ? fields.numbers(ORIGIN, space) : new double[space];
    return MetaImageReader.fromColumns(directions, origin);
  }

  private Storage storage(long values) throws IOException {
    boolean isDetached = fields.has("data file");
    Path data = isDetached ? Companions.named(file, fields.text("data file")) : file;
    long start = afterLines(data, isDetached ? 0 : fields.bytes(), fields.integer("line skip", 0));
    VoxelType type = type();
    ValueCoding coding = ValueCoding.unscaled(type, order(type));
    Packing packing =
        switch (fields.word("encoding")) {
          case "raw" -> Packing.NONE;
          case "gzip", "gz" -> Packing.GZIP;
          default ->
              throw Failure.badFile(
                  file,
                  "has the NRRD encoding "
                      + FileFailures.shown(fields.text("encoding"))
                      + "; save it as raw or gzip");
        };
    long skipped = fields.integer("byte skip", 0);
    if (skipped == -1 && packing == Packing.NONE) {
      skipped = Math.max(0, Files.size(data) - start - values * type.bytes());
    }
    return new StreamStorage(data, start, packing, skipped, coding, componentsFirst);
  }

  private long afterLines(Path data, long start, long lines) throws IOException {
    long position = start;
    try (InputStream in = new BufferedInputStream(Streams.open(data, start, Packing.NONE))) {
      for (long left = lines; left > 0; position++) {
        int next = in.read();
        if (next < 0 || position > Limits.METADATA_BYTES) {
          throw fields.unusable("line skip");
        }
        left -= next == '\n' ? 1 : 0;
      }
    }
    return position;
  }

  private ByteOrder order(VoxelType type) {
    return switch (type.bytes() == 1 ? "little" : fields.word("endian")) {
      case "little" -> ByteOrder.LITTLE_ENDIAN;
      case "big" -> ByteOrder.BIG_ENDIAN;
      default -> throw fields.unusable("endian");
    };
  }

  private VoxelType type() {
    return switch (TextHeader.normalised(fields.text("type")).replace("_t", "")) {
      case "signedchar", "int8" -> VoxelType.INT8;
      case "uchar", "unsignedchar", "uint8" -> VoxelType.UINT8;
      case "short", "shortint", "signedshort", "signedshortint", "int16" -> VoxelType.INT16;
      case "ushort", "unsignedshort", "unsignedshortint", "uint16" -> VoxelType.UINT16;
      case "int", "signedint", "int32" -> VoxelType.INT32;
      case "uint", "unsignedint", "uint32" -> VoxelType.UINT32;
      case "longlong", "longlongint", "signedlonglong", "signedlonglongint", "int64" ->
          VoxelType.INT64;
      case "ulonglong", "unsignedlonglong", "unsignedlonglongint", "uint64" -> VoxelType.UINT64;
      case "float" -> VoxelType.FLOAT32;
      case "double" -> VoxelType.FLOAT64;
      default -> throw fields.unusable("type");
    };
  }
}

package org.warpline.internal.formats.image.text;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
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

/** The header of ITK's MetaImage format, attached (.mha) or detached (.mhd). Its world is LPS. */
public final class MetaImageReader {
  public static final ImageFormat FORMAT =
      new ImageFormat(
          "MetaImage", List.of(".mha", ".mhd"), MetaImageReader::recognises, MetaImageReader::read);

  private static final String DATA_FILE = "ElementDataFile";

  private final Path file;
  private final TextHeader fields;
  private final int dimensions;

  private MetaImageReader(Path file, TextHeader fields) {
    this.file = file;
    this.fields = fields;
    this.dimensions = fields.dimensions("NDims");
  }

  private static boolean recognises(Head head) {
    String keys = TextHeader.normalised(PlainText.decode(head.bytes()));
    return !head.isPacked() && (keys.contains("ndims=") || keys.contains("objecttype=image"));
  }

  private static ImageHeader read(Head head) throws IOException {
    Path file = head.file();
    String last = DATA_FILE.toLowerCase(Locale.ROOT);
    TextHeader fields =
        TextHeader.read(file, '=', line -> TextHeader.normalised(line).startsWith(last));
    return new MetaImageReader(file, fields).header();
  }

  /** The first three of as many axes, one after the other, as the origin has coordinates. */
  static Affine fromColumns(double[] columns, double[] origin) {
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      for (int axis = 0; axis < 3; axis++) {
        rows[4 * row + axis] = columns[origin.length * axis + row];
      }
      rows[4 * row + 3] = origin[row];
    }
    return new Affine(rows);
  }

  private ImageHeader header() throws IOException {
    long[] sizes = fields.integers("DimSize", dimensions);
    long channels = fields.integer("ElementNumberOfChannels", 1);
    long timePoints = dimensions == 4 ? sizes[3] : 1;
    if (channels != 1 && timePoints != 1) {
      throw Failure.badFile(file, "is a series of images with several channels, which is not read");
    }
    VoxelType type = type();
    if (type == VoxelType.UINT8 && (channels == 3 || channels == 4)) {
      throw FileFailures.colour(file);
    }
    long components = channels * timePoints;
    Shape shape = Limits.checkedShape(file, sizes[0], sizes[1], sizes[2], components);
    Grid grid = Limits.checkedGrid(file, shape, Affine.scaling(-1, -1, 1).after(voxelToLps()));
    VolumeHeader volume =
        channels > 1
            ? ImageHeader.vectors(grid, (int) components, ImageHeader.LPS_VECTORS, 1)
            : VolumeHeader.image(grid, (int) components);
    Storage storage = storage(type, shape.voxels() * components, channels > 1);
    return new ImageHeader(file, "MetaImage", volume, storage, List.of());
  }

  private Affine voxelToLps() {
    String matrixKey = fields.keyAmong("TransformMatrix", "Rotation", "Orientation");
    String originKey = fields.keyAmong("Offset", "Origin", "Position");
    String spacingKey = fields.keyAmong("ElementSpacing", "ElementSize");
    double[] origin =
        fields.has(originKey) ? fields.numbers(originKey, dimensions) : new double[dimensions];
    double[] spacing =
        fields.has(spacingKey) ? fields.numbers(spacingKey, dimensions) : new double[] {1, 1, 1};
    Affine directions =
        fields.has(matrixKey)
            ? fromColumns(fields.numbers(matrixKey, dimensions * dimensions), origin)
            : Affine.translation(origin[0], origin[1], origin[2]);
    return directions.after(Affine.scaling(spacing[0], spacing[1], spacing[2]));
  }

  private Storage storage(VoxelType type, long values, boolean interleaved) throws IOException {
    if (!isTrue("BinaryData", "true")) {
      throw Failure.badFile(file, "holds its voxels as text; save them as binary data");
    }
    boolean isLocal = fields.text(DATA_FILE).equalsIgnoreCase("LOCAL");
    Path data = isLocal ? file : Companions.named(file, fields.text(DATA_FILE));
    boolean isCompressed = isTrue("CompressedData", "false");
    long start = isLocal ? fields.bytes() : 0;
    long headerSize = fields.integer("HeaderSize", 0);
    if (headerSize > Limits.HEADER_BYTES) {
      throw fields.unusable("HeaderSize");
    } else if (headerSize > 0) {
      start = headerSize;
    } else if (headerSize == -1 && !isCompressed) {
      start = Math.max(start, Files.size(data) - values * type.bytes());
    }
    if (isCompressed && fields.integer("CompressedDataSize", 0) > Files.size(data) - start) {
      throw FileFailures.reading(data, new EOFException());
    }
    Packing packing =
        !isCompressed ? Packing.NONE : Streams.isGzip(data, start) ? Packing.GZIP : Packing.ZLIB;
    boolean isBigEndian =
        isTrue(fields.keyAmong("BinaryDataByteOrderMSB", "ElementByteOrderMSB"), "false");
    ByteOrder order = isBigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new StreamStorage(
        data, start, packing, 0, ValueCoding.unscaled(type, order), interleaved);
  }

  private boolean isTrue(String key, String fallback) {
    return switch (fields.word(key, fallback)) {
      case "true", "t", "1" -> true;
      case "false", "f", "0" -> false;
      default -> throw fields.unusable(key);
    };
  }

  /** MetaIO's "long" has four bytes on every machine. */
  private VoxelType type() {
    String key = "ElementType";
    return switch (fields.word(key).replace("_array", "")) {
      case "met_char" -> VoxelType.INT8;
      case "met_uchar" -> VoxelType.UINT8;
      case "met_short" -> VoxelType.INT16;
      case "met_ushort" -> VoxelType.UINT16;
      case "met_int", "met_long" -> VoxelType.INT32;
      case "met_uint", "met_ulong" -> VoxelType.UINT32;
      case "met_long_long" -> VoxelType.INT64;
      case "met_ulong_long" -> VoxelType.UINT64;
      case "met_float" -> VoxelType.FLOAT32;
      case "met_double" -> VoxelType.FLOAT64;
      default -> throw fields.unusable(key);
    };
  }
}

package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.VoxelType;

/**
 * How one page holds its pixels: in chunks, which are strips of whole rows or tiles.
 *
 * @param predictor 2 for differences along a row, 3 for those of the bytes of floats
 */
record PageLayout(
    int nx,
    int ny,
    VoxelType type,
    ByteOrder order,
    Compression compression,
    int predictor,
    boolean isTiled,
    int chunkWidth,
    int chunkRows) {
  /** One row of tiles is held while it is read. */
  private static final int MAX_TILE_ROW_BYTES = 128 << 20;

  private static final int MAX_CHUNKS = 1 << 20;

  static PageLayout of(Directory page) throws IOException {
    Path file = page.file();
    Shape shape =
        Limits.checkedShape(
            file, page.integers(Tag.WIDTH, 1)[0], page.integers(Tag.LENGTH, 1)[0], 1, 1);
    VoxelType type = type(page);
    Compression compression = Compression.of(file, page.integer(Tag.COMPRESSION, 1));
    boolean predicts = compression == Compression.LZW || compression == Compression.DEFLATE;
    long predictor = predicts ? page.integer(Tag.PREDICTOR, 1) : 1;
    if (predictor < 1 || predictor > 3 || page.integer(Tag.FILL_ORDER, 1) != 1) {
      throw Failure.badFile(file, "has a rare predictor or bit order; save it again from ImageJ");
    }
    boolean isTiled = page.has(Tag.TILE_WIDTH);
    long width = page.integer(Tag.TILE_WIDTH, shape.nx());
    long rows =
        isTiled
            ? page.integers(Tag.TILE_LENGTH, 1)[0]
            : Math.min(shape.ny(), page.integer(Tag.ROWS_PER_STRIP, shape.ny()));
    if (Math.min(width, rows) < 1 || Math.max(width, rows) > Limits.VOXELS_PER_AXIS) {
      throw page.damaged("its strips or tiles have the size " + width + "x" + rows);
    }
    if (isTiled
        && (Math.max(width, shape.nx()) * rows * type.bytes() > MAX_TILE_ROW_BYTES
            || Math.ceilDiv(shape.nx(), width) * Math.ceilDiv(shape.ny(), rows) > MAX_CHUNKS)) {
      throw Failure.badFile(
          file,
          "has tiles of "
              + width
              + "x"
              + rows
              + "; the limits are "
              + MAX_TILE_ROW_BYTES
              + " bytes in a row of tiles, and "
              + MAX_CHUNKS
              + " tiles in a page");
    }
    return new PageLayout(
        shape.nx(),
        shape.ny(),
        type,
        page.order(),
        compression,
        (int) predictor,
        isTiled,
        (int) width,
        (int) rows);
  }

  private static VoxelType type(Directory page) throws IOException {
    Path file = page.file();
    long samples = page.integer(Tag.SAMPLES_PER_PIXEL, 1);
    if (samples != 1) {
      throw Failure.badFile(
          file,
          "is a colour image of " + samples + " samples a pixel; save one channel as grey values");
    }
    if (page.integer(Tag.DEPTH, 1) != 1 || page.has(Tag.ZEISS_LSM)) {
      throw Failure.badFile(file, "is a Zeiss LSM or a volumetric TIFF; save it as TIFF from Fiji");
    }
    long bits = page.integer(Tag.BITS_PER_SAMPLE, 1);
    long format = page.integer(Tag.SAMPLE_FORMAT, 1);
    String name =
        (format == 1 ? "uint" : format == 2 ? "int" : format == 3 ? "float" : "complex") + bits;
    return Stream.of(VoxelType.values())
        .filter(type -> type.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badFile(file, "holds " + name + " values; save it with 8, 16 or 32 bits"));
  }

  long bytes() {
    return (long) nx * ny * type.bytes();
  }

  int chunks() {
    return Math.ceilDiv(nx, chunkWidth) * Math.ceilDiv(ny, chunkRows);
  }

  /** Whether both can be slices of one volume. */
  boolean matches(PageLayout other) {
    return nx == other.nx && ny == other.ny && type == other.type && order.equals(other.order);
  }

  String describe() {
    return nx
        + "x"
        + ny
        + " pixels of "
        + type
        + (order.equals(ByteOrder.BIG_ENDIAN) ? ", big-endian" : "");
  }
}

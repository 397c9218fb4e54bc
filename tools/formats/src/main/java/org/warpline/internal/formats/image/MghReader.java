package org.warpline.internal.formats.image;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.ImageFormat.Head;
import org.warpline.internal.imaging.VolumeHeader;

/** The header of FreeSurfer's MGH format, which is called MGZ when gzipped. All is big-endian. */
final class MghReader {
  static final ImageFormat FORMAT =
      new ImageFormat(
          "MGH/MGZ",
          List.of(".mgh.gz", ".mgh", ".mgz"),
          head -> recognises(head.bytes()),
          MghReader::read);

  private static final int HEADER_BYTES = 284;
  private static final int SIZES = 4;
  private static final int TYPE = 20;
  private static final int HAS_GEOMETRY = 28;
  private static final int SPACINGS = 30;
  private static final int DIRECTIONS = 42;
  private static final int CENTRE = 78;

  /** FreeSurfer's own, coronal slices: axes along L, I and A. */
  private static final Affine CORONAL = new Affine(-1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0);

  private MghReader() {}

  /** Version 1. The byte before it is left open, for the intent code of newer files. */
  private static boolean recognises(byte[] head) {
    return head.length > SIZES && head[0] == 0 && head[1] == 0 && head[3] == 1;
  }

  private static ImageHeader read(Head head) throws IOException {
    Path file = head.file();
    if (head.bytes().length < HEADER_BYTES) {
      throw new EOFException();
    }
    ByteBuffer fields = ByteBuffer.wrap(head.bytes());
    int frames = fields.getInt(SIZES + 12);
    Shape shape =
        Limits.checkedShape(
            file, fields.getInt(SIZES), fields.getInt(SIZES + 4), fields.getInt(SIZES + 8), frames);
    boolean hasGeometry = fields.getShort(HAS_GEOMETRY) > 0;
    // The header places the point at index size / 2, which is not quite the middle.
    Affine fromCentre = Affine.translation(-shape.nx() / 2.0, -shape.ny() / 2.0, -shape.nz() / 2.0);
    Affine centred = hasGeometry ? aroundCentre(fields) : CORONAL;
    Grid grid = Limits.checkedGrid(file, shape, centred.after(fromCentre));
    ValueCoding coding = ValueCoding.unscaled(type(file, fields.getInt(TYPE)), fields.order());
    return new ImageHeader(
        file,
        head.isPacked() ? "MGZ" : "MGH",
        VolumeHeader.image(grid, frames),
        new StreamStorage(file, 0, head.packing(), HEADER_BYTES, coding, false),
        hasGeometry ? List.of() : List.of("it has no geometry; using 1 mm along L, I and A"));
  }

  private static Affine aroundCentre(ByteBuffer fields) {
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      for (int axis = 0; axis < 3; axis++) {
        double direction = fields.getFloat(DIRECTIONS + 12 * axis + 4 * row);
        rows[4 * row + axis] = direction * fields.getFloat(SPACINGS + 4 * axis);
      }
      rows[4 * row + 3] = fields.getFloat(CENTRE + 4 * row);
    }
    return new Affine(rows);
  }

  private static VoxelType type(Path file, int code) {
    return switch (code) {
      case 0 -> VoxelType.UINT8;
      case 1 -> VoxelType.INT32;
      case 3 -> VoxelType.FLOAT32;
      case 4 -> VoxelType.INT16;
      case 10 -> VoxelType.UINT16;
      default ->
          throw Failure.badFile(file, "has the MGH data type " + code + ", which is not read");
    };
  }
}

package org.warpline.internal.formats.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeSource;

/** One of Warpline's own Arrow volumes, read as an image. */
record ArrowReader(Path file) implements Storage {
  static final ImageFormat FORMAT =
      new ImageFormat(
          "Arrow",
          List.of(".arrow"),
          head -> !head.isPacked() && head.text().startsWith("ARROW1"),
          head -> new ArrowReader(head.file()).header());

  private ImageHeader header() {
    try (VolumeSource source = ArrowVolume.open(file)) {
      return new ImageHeader(file, "Arrow", source.header(), this, List.of());
    }
  }

  @Override
  public ValueCoding coding() {
    return ValueCoding.unscaled(VoxelType.FLOAT32, ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void forEachRun(ImageHeader header, Visitor visitor) {
    Shape shape = header.grid().shape();
    int rows = Math.clamp(VALUES_PER_RUN / shape.nx(), 1, shape.ny());
    float[] values = new float[rows * shape.nx()];
    ByteBuffer run = FileBytes.littleEndian(values.length * Float.BYTES);
    try (VolumeSource source = ArrowVolume.open(file)) {
      for (int component = 0; component < header.components(); component++) {
        for (int z = 0; z < shape.nz(); z++) {
          for (int y = 0; y < shape.ny(); y += rows) {
            Region part = new Region(0, y, z, shape.nx(), Math.min(rows, shape.ny() - y), 1);
            source.read(component, part, values);
            run.clear().limit(part.voxels() * Float.BYTES);
            run.asFloatBuffer().put(values, 0, part.voxels());
            visitor.visit(component, ((long) z * shape.ny() + y) * shape.nx(), run, part.voxels());
          }
        }
      }
    }
  }
}

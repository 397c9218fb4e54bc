package org.warpline.internal.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** What nibabel writes and reads, through write_images.py. */
final class Nibabel {
  static final String EXPECTED = ".expected";

  private Nibabel() {}

  static void writeImages(Path folder) {
    describe(folder, List.of());
  }

  static void describe(Path folder, List<Path> images) {
    Path script = Checkout.root().resolve("tools/formats/src/test/python/write_images.py");
    Program.of(Require.python("nibabel", "scipy"), script, folder, images).succeed();
  }

  /** Reads an image onto the heap and into a mapped file, and compares both with a description. */
  static void assertReadAsDescribed(Path image, Path description) throws IOException {
    assertReadAsDescribed(ImageFiles.header(image), description);
  }

  static void assertReadAsDescribed(ImageHeader header, Path description) throws IOException {
    Path image = header.file();
    DoubleBuffer numbers = ByteBuffer.wrap(Files.readAllBytes(description)).asDoubleBuffer();
    Shape shape = new Shape((int) numbers.get(), (int) numbers.get(), (int) numbers.get());
    int components = (int) numbers.get();
    double[] affine = new double[12];
    numbers.get(affine);
    float[] values = new float[numbers.remaining()];
    for (int i = 0; i < values.length; i++) {
      double value = numbers.get();
      values[i] = Double.isNaN(value) ? 0 : (float) value;
    }
    for (long heapBytes : new long[] {1 << 30, 0}) {
      try (Scratch scratch = new Scratch(description.resolveSibling("scratch"), heapBytes)) {
        Volume volume = ImageFiles.load(header, scratch, Progress.SILENT);
        assertThat(volume.shape()).as("%s", image).isEqualTo(shape);
        assertThat(volume.components()).as("%s", image).isEqualTo(components);
        assertThat(volume.grid().voxelToWorld().toArray())
            .as("%s", image)
            .containsExactly(affine, within(2e-5));
        assertThat(TestVolumes.values(volume)).as("%s", image).isEqualTo(values);
      }
    }
  }
}

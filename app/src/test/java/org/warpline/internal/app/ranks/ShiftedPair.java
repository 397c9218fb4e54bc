package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.ranks.MpjJar;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Require;

/** Two periodic images, mostly a shift along z apart, on a grid that ranks split unevenly. */
record ShiftedPair(Path folder) {
  static final Shape SHAPE = new Shape(50, 45, 36);

  private static final Region ALL = new Region(0, 0, 0, SHAPE.nx(), SHAPE.ny(), SHAPE.nz());
  private static final int VOXELS = Math.toIntExact(SHAPE.voxels());

  static ShiftedPair write(Path folder, double shiftVoxels) {
    Require.that(MpjJar.find().isPresent(), "MPJ Express");
    write(folder, "fixed", 0, 0);
    write(folder, "moving", 2 * Math.PI * shiftVoxels / SHAPE.nz(), 0.25);
    return new ShiftedPair(folder);
  }

  private static void write(Path folder, String name, double shift, double bend) {
    float[] values = new float[VOXELS];
    for (int i = 0; i < VOXELS; i++) {
      int row = i / SHAPE.nx();
      int plane = row / SHAPE.ny();
      double x = 2 * Math.PI * (i % SHAPE.nx()) / SHAPE.nx();
      double y = 2 * Math.PI * (row % SHAPE.ny()) / SHAPE.ny();
      double z = 2 * Math.PI * plane / SHAPE.nz();
      values[i] =
          (float)
              (0.5
                  + 0.3 * Math.cos(z - shift + bend * Math.sin(x))
                  + 0.1 * Math.sin(2 * (x + bend * Math.cos(y)))
                  + 0.1 * Math.sin(2 * (y + bend * Math.sin(x))));
    }
    VolumeHeader header = VolumeHeader.image(new Grid(SHAPE, Affine.IDENTITY), 1);
    Path file = new ArrowStore(folder).path(name);
    ArrowVolume.create(file, header);
    try (VolumeSink sink = ArrowVolume.sink(file)) {
      sink.write(0, ALL, values);
    }
  }

  /** The command that solves this pair into a folder. */
  List<Object> solve(Path out, Object... options) {
    return List.of(
        Checkout.bin("warpline-solve"), "--prepared", folder, "--out", out, List.of(options));
  }

  static void assertSameResult(Path actual, Path expected) {
    for (String name : List.of("velocity.arrow", "map.arrow", "inverse_map.arrow")) {
      assertThat(actual.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
    }
    for (String key : List.of("mismatch_ratio", "det_min", "det_max", "newton_iterations")) {
      assertThat(metrics(actual).toMap())
          .containsEntry(key, metrics(expected).get(Object.class, key));
    }
  }

  static JsonObject metrics(Path solved) {
    return JsonObject.read(solved.resolve("metrics.json"));
  }

  static double largestShiftAlongZ(Path solved) {
    float[] values = new float[VOXELS];
    try (VolumeSource map = ArrowVolume.open(solved.resolve("map.arrow"))) {
      map.read(2, ALL, values);
    }
    double largest = 0;
    for (float value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}

package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.testing.Program;

@Tag("slow")
class IncompressibleTest {
  /** By NumPy's differences of the written warp, where there is anatomy. */
  private static final String VOLUME_CHANGE =
      """
      import sys, nibabel as nb, numpy as np
      warp = nb.load(sys.argv[1])
      u = warp.get_fdata()[:, :, :, 0] * [-1, -1, 1]
      per_voxel = np.stack(np.gradient(u, axis=(0, 1, 2)), -1)
      det = np.linalg.det(np.eye(3) + per_voxel @ np.linalg.inv(warp.affine[:3, :3]))
      inside = nb.load(sys.argv[2]).get_fdata() > 0
      print(np.abs(det[inside] - 1).mean())
      """;

  @TempDir Path dir;

  @Test
  void theWholeMapKeepsVolumeAndStillImprovesOverlap() {
    SmallPair pair = SmallPair.in(dir);
    Path kept = register(pair, "kept", "--incompressible");
    Path free = register(pair, "free");
    Path rigid = register(pair, "rigid", "--incompressible", "--iterations=0");

    assertThat(volumeChange(pair, kept)).isLessThan(0.012);
    assertThat(volumeChange(pair, free)).isGreaterThan(0.036);
    assertThat(dice(kept)).isGreaterThan(dice(rigid) + 0.02);
  }

  /** At this size a softer map has detail that differences misjudge. */
  private Path register(SmallPair pair, String name, String... options) {
    Path out = dir.resolve(name);
    SmallPair.call(
            "warpline",
            "register",
            pair.images(),
            pair.labels(),
            "--preset=fast",
            "--beta=0.003",
            "--write=warp",
            "--quiet",
            "--out=" + out,
            List.of(options))
        .expect(0);
    return out;
  }

  private static double volumeChange(SmallPair pair, Path out) {
    return Double.parseDouble(
        Program.python(
                List.of("nibabel"), VOLUME_CHANGE, out.resolve("warp.nii.gz"), pair.fixedLabels())
            .succeed()
            .out());
  }

  private static double dice(Path out) {
    return Json.read(out.resolve("metrics.json"), JsonObject.class).number("dice_mean");
  }
}

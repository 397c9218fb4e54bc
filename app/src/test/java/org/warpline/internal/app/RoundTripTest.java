package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.testing.Program;

@Tag("slow")
class RoundTripTest {
  /** Through both written warps by SciPy's linear interpolation: the mean error, in voxels. */
  private static final String ROUND_TRIP =
      """
      import sys, nibabel as nb, numpy as np
      from scipy.ndimage import map_coordinates
      warp, back, labels = map(nb.load, sys.argv[1:])
      inside = labels.get_fdata() > 0
      there = warp.get_fdata()[:, :, :, 0][inside] * [-1, -1, 1]
      reached = nb.affines.apply_affine(warp.affine, np.argwhere(inside)) + there
      index = nb.affines.apply_affine(np.linalg.inv(back.affine), reached).T
      field = back.get_fdata()[:, :, :, 0] * [-1, -1, 1]
      home = np.stack([map_coordinates(field[..., k], index, order=1) for k in range(3)], -1)
      print(np.linalg.norm(there + home, axis=1).mean() / warp.header.get_zooms()[0])
      """;

  @TempDir Path dir;

  /** A tenth of a voxel is 0.1 mm on a usual scan. */
  @ParameterizedTest
  @EnumSource(names = {"SSD", "NCC", "LNCC", "MI", "MIND"})
  void bothWarpsUndoEachOtherWithEveryDistance(DistanceKind distance) {
    SmallPair pair = SmallPair.in(dir);
    Path out = dir.resolve("out");
    SmallPair.call(
            "warpline",
            "register",
            pair.images(),
            "--no-affine",
            "--preset=fast",
            "--quiet",
            "--distance=" + distance.name().toLowerCase(Locale.ROOT),
            "--write=warp,inverse_warp",
            "--out=" + out)
        .expect(0);

    String error =
        Program.python(
                List.of("nibabel", "scipy"),
                ROUND_TRIP,
                out.resolve("warp.nii.gz"),
                out.resolve("inverse_warp.nii.gz"),
                pair.fixedLabels())
            .succeed()
            .out();
    assertThat(Double.parseDouble(error)).isBetween(1e-4, 0.1);
  }
}

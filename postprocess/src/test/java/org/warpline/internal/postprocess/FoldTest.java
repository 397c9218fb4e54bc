package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.testing.Program;

/** No warp that is written has a fold. */
@Tag("slow")
class FoldTest {
  /** Prints the least determinant of each warp, found with none of our code. */
  private static final String LEAST_DETERMINANTS =
      """
      import sys, nibabel, numpy as np
      for name in sys.argv[1:]:
          warp = nibabel.load(name)
          index = np.moveaxis(np.indices(warp.shape[:3]), 0, -1)
          points = index @ warp.affine[:3, :3].T + warp.get_fdata()[:, :, :, 0] * [-1, -1, 1]
          slopes = np.stack(np.gradient(points, axis=(0, 1, 2)), -1)
          print((np.linalg.det(slopes) / np.linalg.det(warp.affine[:3, :3])).min())
      """;

  private static final double[] FOLD_IN_BOX = {12, 12, 13};

  private static final KnownPair.Formula HOPELESS =
      q -> new double[] {12 * Math.sin(q[0] * Math.PI / 12), 0, 0};

  @TempDir Path folder;

  /** A push along x that is steep enough to turn a few voxels inside out. */
  private static KnownPair.Formula withFold(KnownPair.Formula map) {
    return q -> {
      double push = 3 * Math.exp(-Math.pow(KnownPair.distance(q, FOLD_IN_BOX) / 1.5, 2));
      return KnownPair.sum(map.at(q), new double[] {push, 0, 0});
    };
  }

  private void solveAgain(KnownPair pair, KnownPair.Formula map, KnownPair.Formula inverse) {
    pair.solution(new ArrowStore(folder.resolve("solved")), map, inverse);
  }

  private static double[] leastDeterminants(Path result) {
    return Program.python(
            List.of("nibabel"),
            LEAST_DETERMINANTS,
            result.resolve("warp.nii.gz"),
            result.resolve("inverse_warp.nii.gz"))
        .succeed()
        .out()
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLIPPED", "OBLIQUE", "SHEARED"})
  void aFoldIsRepairedWhereItIsAndTheInverseFollows(Geometry geometry) throws IOException {
    KnownPair pair = new KnownPair(geometry);
    Path sound = folder.resolve("sound");
    Runs.postprocess(pair.write(folder, 0), sound, "--write", "warp").expect(0);
    assertThat(Runs.metric(sound, "repaired_voxels")).isZero();
    solveAgain(pair, withFold(pair::u), pair::w);
    Path result = folder.resolve("result");
    Runs.postprocess(folder, result, "--write", "warp,inverse_warp,inverse_error").expect(0);

    double[] least = leastDeterminants(result);
    assertThat(Runs.metric(result, "repaired_voxels")).isPositive();
    assertThat(least[0])
        .isGreaterThan(0.049)
        .isCloseTo(Runs.metric(result, "det_min"), within(1e-4));
    assertThat(least[1])
        .isPositive()
        .isCloseTo(Runs.metric(result, "inverse_det_min"), within(1e-4));
    assertThat(Runs.metric(result, "round_trip_mm_mean")).isLessThan(0.05);
    float[] before = Runs.read(sound.resolve("warp.nii.gz"));
    float[] after = Runs.read(result.resolve("warp.nii.gz"));
    double[] foldMm = KnownPair.apply(geometry.box().voxelToWorld(), FOLD_IN_BOX);
    for (int i = 0; i < before.length; i++) {
      if (KnownPair.distance(KnownPair.position(pair.fixedGrid, i), foldMm) > 22) {
        assertThat(after[i]).isEqualTo(before[i]);
      }
    }

    Path alone = folder.resolve("alone");
    Runs.postprocess(folder, alone, "--write", "warp", "--threads", 3).expect(0);
    assertThat(alone.resolve("warp.nii.gz")).hasSameBinaryContentAs(result.resolve("warp.nii.gz"));
  }

  @Test
  void aFoldInTheSolversInverseAloneIsNotWritten() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    solveAgain(pair, pair::u, withFold(pair::w));
    Path result = folder.resolve("result");
    Runs.postprocess(folder, result, "--write", "warp,inverse_warp").expect(0);
    assertThat(leastDeterminants(result)[1]).isGreaterThan(0.3);
  }

  @Test
  void aHopelessMapGivesWayToHalfOfItsFlow() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    solveAgain(pair, HOPELESS, q -> new double[] {2 * Math.sin(q[0] * Math.PI / 12), 0, 0});
    Path result = folder.resolve("result");

    Runs.postprocess(folder, result, "--write", "warp,inverse_warp,inverse_error").expect(0);

    assertBackedOff(result, "stiffer");
    // The flow of a sin kx squeezes by exp(-a k) at most, and a is now 1.
    JsonObject metrics = Json.read(result.resolve("metrics.json"), JsonObject.class);
    assertThat(leastDeterminants(result)[0] / metrics.number("affine_scale"))
        .isLessThan(0.8)
        .isPositive();
    assertThat(metrics.number("det_max") / metrics.number("affine_scale"))
        .isCloseTo(Math.exp(Math.PI / 12), within(0.03));
    assertThat(leastDeterminants(result)[1]).isPositive();
  }

  @Test
  void aMapThatIsNotFiniteGivesWayToTheAffineMap() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    KnownPair.Formula broken = q -> new double[] {0, q[0] == 9 && q[1] == 9 ? Double.NaN : 0, 0};
    solveAgain(pair, broken, broken);
    Path result = folder.resolve("result");

    Runs.postprocess(folder, result).expect(0);

    assertBackedOff(result, "affine");
    double[] least = leastDeterminants(result);
    assertThat(least[0] * least[1]).isCloseTo(1, within(0.02));
  }

  private static void assertBackedOff(Path result, String to) {
    JsonObject metrics = Json.read(result.resolve("metrics.json"), JsonObject.class);
    assertThat(metrics.text("backed_off")).isEqualTo(to);
    assertThat(metrics.text("verdict")).isEqualTo("doubtful");
    assertThat(Json.text(metrics)).contains("folded beyond repair");
  }

  @Test
  void anAffineMapThatMirrorsIsRefusedAndLeavesTheEarlierResult() throws IOException {
    Path result = folder.resolve("result");
    Runs.postprocess(new KnownPair(Geometry.PLAIN).write(folder, 0), result, "--write", "warp")
        .expect(0);
    byte[] earlier = Files.readAllBytes(result.resolve("warp.nii.gz"));

    ItkAffine.write(folder.resolve("prepared/affine.txt"), Affine.scaling(-1, 1, 1));
    assertThat(Runs.postprocess(folder, result).expect(2).err()).contains("mirrors");

    assertThat(Folders.names(result)).containsExactlyInAnyOrder("warp.nii.gz", "metrics.json");
    assertThat(result.resolve("warp.nii.gz")).hasBinaryContent(earlier);
  }
}

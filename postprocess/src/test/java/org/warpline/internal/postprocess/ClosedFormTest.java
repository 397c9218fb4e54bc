package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/** The written files against the formula of the map. */
@Tag("slow")
class ClosedFormTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Geometry.class)
  void everyOutputFollowsTheFormula(Geometry geometry) throws IOException {
    for (boolean periodic : new boolean[] {true, false}) {
      KnownPair pair = new KnownPair(geometry, KnownPair.AFFINE, periodic, 1);
      Path result = folder.resolve("result");
      Runs.postprocess(pair.write(folder, 0), result, "--write", "all").expect(0);

      assertThat(largestMiss(result.resolve("warp.nii.gz"), pair::toMoving)).isLessThan(0.04);
      assertThat(largestMiss(result.resolve("inverse_warp.nii.gz"), pair::toFixed)).isLessThan(0.1);
      assertMapsFollow(pair, result);
      assertPointsFollow(pair, result);
      assertThat(Runs.metric(result, "round_trip_mm_mean")).isBetween(1e-4, 0.04);
      assertThat(Runs.metric(result, "dice_mean")).isGreaterThan(0.9);
      assertThat(Runs.metric(result, "correlation_after"))
          .isGreaterThan(0.99)
          .isGreaterThan(Runs.metric(result, "correlation_before") + 0.01);
      assertThat(Runs.metric(result, "nmi_after")).isGreaterThan(Runs.metric(result, "nmi_before"));
    }
  }

  private static double largestMiss(Path warp, KnownPair.Formula map) {
    try (Scratch scratch = new Scratch()) {
      Volume field = ItkWarp.load(warp, scratch, Progress.SILENT);
      double largest = 0;
      for (int i = 0; i < field.shape().voxels(); i += 7) {
        double[] p = KnownPair.position(field.grid(), i);
        double[] d = {field.at(0, i), field.at(1, i), field.at(2, i)};
        largest = Math.max(largest, KnownPair.distance(KnownPair.sum(p, d), map.at(p)));
      }
      return largest;
    }
  }

  private static void assertMapsFollow(KnownPair pair, Path result) {
    float[] jacobian = Runs.read(result.resolve("jacobian.nii.gz"));
    float[] log = Runs.read(result.resolve("log_jacobian.nii.gz"));
    float[] nonAffine = Runs.read(result.resolve("log_jacobian_nonaffine.nii.gz"));
    float[] length = Runs.read(result.resolve("displacement.nii.gz"));
    float[][] strain = new float[3][];
    Arrays.setAll(strain, c -> Runs.read(result.resolve("strain.nii.gz"), c));
    for (int i = 0; i < jacobian.length; i += 11) {
      double[] p = KnownPair.position(pair.fixedGrid, i);
      if (KnownPair.brightness(p) > 0) {
        Affine gradient = pair.gradient(p);
        double det = gradient.determinant();
        assertThat(jacobian[i] / det).isCloseTo(1, within(0.03));
        assertThat((double) log[i]).isCloseTo(Math.log(det), within(0.03));
        assertThat((double) log[i] - nonAffine[i])
            .isCloseTo(Math.log(KnownPair.AFFINE.determinant()), within(0.001));
        assertThat((double) length[i])
            .isCloseTo(KnownPair.distance(p, pair.toMoving(p)), within(0.04));
        // Two invariants of C = F'F = 2E + I: its trace and its determinant.
        double trace =
            IntStream.range(0, 3).mapToDouble(k -> Math.pow(gradient.columnLength(k), 2)).sum();
        assertThat(2.0 * (strain[0][i] + strain[1][i] + strain[2][i]) + 3)
            .isCloseTo(trace, within(0.08));
        assertThat(
                Math.sqrt((2 * strain[0][i] + 1) * (2 * strain[1][i] + 1) * (2 * strain[2][i] + 1)))
            .isCloseTo(jacobian[i], within(0.002));
      }
    }
  }

  private void assertPointsFollow(KnownPair pair, Path result) throws IOException {
    List<double[]> fixed = Runs.fixedPoints(200);
    List<double[]> moving = fixed.stream().map(pair::toMoving).toList();
    Path out = folder.resolve("out.csv");
    Runs.apply(result, Runs.writePoints(folder.resolve("in.csv"), moving), out).expect(0);
    assertThat(Runs.largestDistance(Runs.readPoints(out), fixed)).isLessThan(0.12);
    Runs.apply(result, Runs.writePoints(folder.resolve("in.csv"), fixed), out, "--inverse")
        .expect(0);
    assertThat(Runs.largestDistance(Runs.readPoints(out), moving)).isLessThan(0.12);
  }

  @ParameterizedTest
  @EnumSource(Geometry.class)
  void identityHasJacobianOneAndAStretchItsFactor(Geometry geometry) throws IOException {
    Path result = folder.resolve("result");
    new KnownPair(geometry, Affine.IDENTITY, false, 0).write(folder, 0);
    Runs.postprocess(folder, result, "--write", "jacobian,displacement").expect(0);
    assertThat(Runs.read(result.resolve("jacobian.nii.gz"))).containsOnly(1);
    assertThat(Runs.read(result.resolve("displacement.nii.gz"))).containsOnly(0);

    // A turn after the stretch changes neither the volume nor the strain.
    Affine stretch =
        Rotations.about(0.2, 0.1, -0.3)
            .after(Affine.scaling(0.8, 1.1, 1.25))
            .after(Rotations.about(0.5, 0, 0.2));
    ItkAffine.write(folder.resolve("prepared/affine.txt"), stretch);
    Runs.postprocess(folder, result, "--write", "jacobian,strain").expect(0);
    assertEverywhere(Runs.read(result.resolve("jacobian.nii.gz")), 1.1);
    double[] stretches = {1.25, 1.1, 0.8};
    for (int k = 0; k < 3; k++) {
      assertEverywhere(
          Runs.read(result.resolve("strain.nii.gz"), k), (stretches[k] * stretches[k] - 1) / 2);
      Object written =
          JsonObject.read(result.resolve("metrics.json"))
              .list(Object.class, "affine_stretches")
              .get(k);
      assertThat((Double) written).isCloseTo(stretches[k], within(1e-9));
    }
  }

  /** Up to the rounding of the warp at any voxel, and far closer on average. */
  private static void assertEverywhere(float[] values, double expected) {
    var found = IntStream.range(0, values.length).mapToDouble(i -> values[i]).summaryStatistics();
    assertThat(found.getMin()).isCloseTo(expected, within(0.015));
    assertThat(found.getMax()).isCloseTo(expected, within(0.015));
    assertThat(found.getAverage()).isCloseTo(expected, within(2e-4));
  }
}

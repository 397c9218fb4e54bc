package org.warpline.internal.postprocess.pair;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Background;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.measure.Similarity;
import org.warpline.internal.postprocess.measure.Strain;
import org.warpline.internal.transform.JacobianStatistics;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.WarpPair;
import org.warpline.internal.transform.resample.Footprint;
import org.warpline.internal.transform.resample.Resampling;

/**
 * A registered pair, as every output needs it.
 *
 * @param before with the affine map alone
 */
record Pair(
    Originals originals,
    Foreground fixed,
    float movingBackground,
    WarpPair registration,
    Similarity before,
    Similarity after,
    Scratch scratch,
    Workers workers) {

  static Pair of(Originals originals, Solution solution, Scratch scratch, Workers workers) {
    Volume moving = originals.moving().image();
    Foreground fixed = new Foreground(originals.fixed().image(), originals.fixed().maskVolume());
    float background = Background.of(moving, 0);
    WarpPair registration =
        new WarpPair(
            solution.store(),
            solution.affine(),
            originals.fixed().image().grid(),
            fixed.inside(),
            moving.grid(),
            scratch,
            workers);
    Transform[] maps = {Transform.of(solution.affine()), registration.forward()};
    Similarity[] found = new Similarity[maps.length];
    workers.forEach(
        maps.length, (_, i) -> found[i] = Similarity.of(fixed, moving, background, maps[i]));
    return new Pair(
        originals, fixed, background, registration, found[0], found[1], scratch, workers);
  }

  Warp warp() {
    return registration.forward();
  }

  /** The displacement of an affine map on the fixed grid. */
  LazyVolume displacementOf(Affine affine) {
    return Warp.of(affine, warp().grid(), scratch).displacement();
  }

  LazyVolume movingThrough(LazyVolume displacement) {
    Footprint footprint = new Footprint(originals.moving().image(), movingBackground, workers);
    return Resampling.image(footprint, displacement, Interpolation.LINEAR);
  }

  /** The inverse warp is measured only if {@code inverted}, since that is most of its cost. */
  Metrics metrics(
      Solution solution, boolean inverted, double diceMean, @Nullable Double roundTripMm) {
    JacobianStatistics det = registration.forwardJacobian();
    JacobianStatistics back = inverted ? registration.inverseJacobian() : null;
    Affine affine = warp().affine();
    return new Metrics(
        new Judge(this, solution).verdict(),
        solution.solver(),
        new Metrics.Forward(
            det.min(),
            det.max(),
            det.folds(),
            det.repairedVoxels(),
            det.anatomyMin(),
            det.anatomyMax(),
            det.logSpread(),
            warp().stepMm()),
        new Metrics.Match(
            before.correlation(),
            after.correlation(),
            before.mutualInformation(),
            after.mutualInformation(),
            after.gain()),
        affine.determinant(),
        Arrays.stream(Strain.stretches(affine)).boxed().toList(),
        new Metrics.Geometry(affine, warp().grid(), originals.moving().image().grid()),
        back == null
            ? null
            : new Metrics.Inverse(
                back.min(), back.folds(), back.repairedVoxels(), registration.inverseMisses()),
        diceMean,
        roundTripMm,
        solution.preprocess());
  }
}

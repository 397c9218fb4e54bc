package org.warpline.internal.postprocess;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Background;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.measure.Anatomy;
import org.warpline.internal.postprocess.measure.Similarity;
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
    Anatomy fixed,
    float movingBackground,
    WarpPair registration,
    Similarity before,
    Similarity after,
    Scratch scratch,
    Workers workers) {

  static Pair of(Originals originals, Solution solution, Scratch scratch, Workers workers) {
    Volume moving = originals.moving();
    Anatomy fixed = new Anatomy(originals.fixed(), originals.fixedMask());
    float background = Background.of(moving, 0);
    WarpPair registration =
        new WarpPair(
            solution.store(),
            solution.affine(),
            originals.fixed().grid(),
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
    Footprint footprint = new Footprint(originals.moving(), movingBackground, workers);
    return Resampling.image(footprint, displacement, Interpolation.LINEAR);
  }
}

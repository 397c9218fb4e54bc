package org.warpline.internal.preprocess.align;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.statistics.JointHistogram;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;

/** (H(F) + H(M)) / H(F, M) - 1, from one histogram of the samples of both images. */
final class NormalisedMutualInformation extends AffineSimilarity {
  /** A fraction of the samples spread evenly over the bins, so that a small overlap scores low. */
  private static final double UNIFORM_FRACTION = 0.01;

  private static final double ENOUGH_OVERLAP = 0.6;

  private final Level level;
  private final ParzenWindow forward;
  private final ParzenWindow backward;
  private final JointHistogram joint;
  private final double[] histogram;
  private final double[] perBin;

  NormalisedMutualInformation(Level level) {
    super(level);
    this.level = level;
    int bins = level.bins();
    this.forward = new ParzenWindow(level.fixed(), level.moving().image(), bins, bins, 1);
    this.backward = new ParzenWindow(level.moving(), level.fixed().image(), bins, 1, bins);
    this.joint = new JointHistogram(bins);
    this.histogram = joint.counts();
    this.perBin = new double[histogram.length];
  }

  @Override
  double between(Affine toMoving, Affine toFixed) {
    int samples = 1 + level.fixed().count() + level.moving().count();
    Arrays.fill(histogram, UNIFORM_FRACTION * samples / histogram.length);
    forward.count(toMoving, histogram);
    backward.count(toFixed, histogram);
    return joint.normalisedMutualInformation(perBin) - 1;
  }

  @Override
  double[] byForward() {
    return forward.gradient(perBin);
  }

  @Override
  double[] byBackward() {
    return backward.gradient(perBin);
  }

  /** Images that lie apart share information too: where one has anatomy, the other has none. */
  @Override
  double reliability() {
    return Fade.step(Math.max(forward.overlap(), backward.overlap()) / ENOUGH_OVERLAP);
  }
}

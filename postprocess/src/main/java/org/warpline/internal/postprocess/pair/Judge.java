package org.warpline.internal.postprocess.pair;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.warpline.internal.core.metrics.Verdict;

/** Gives the verdict on a pair, from evidence that the optimiser did not maximise. */
record Judge(Pair pair, Solution solution) {
  /** Interpolation alone moves the normalised mutual information by less than this. */
  private static final double NMI_TOLERANCE = 0.005;

  /** Each rule gives its reason, which ends in the next thing to try, or nothing. */
  Verdict verdict() {
    return Verdict.of(Stream.of(lostInformation()).flatMap(Optional::stream).toList());
  }

  private Optional<String> lostInformation() {
    double before = pair.before().mutualInformation();
    double after = pair.after().mutualInformation();
    return reasonIf(
        after < before - NMI_TOLERANCE,
        "the deformation made the images less alike (NMI %.3f, after the affine step %.3f). Try --distance mi, masks of what both images show, or --model affine",
        after,
        before);
  }

  @SuppressWarnings("AnnotateFormatMethod") // its annotations are not on the class path
  private static Optional<String> reasonIf(boolean holds, String format, Object... figures) {
    return holds ? Optional.of(String.format(Locale.ROOT, format, figures)) : Optional.empty();
  }
}

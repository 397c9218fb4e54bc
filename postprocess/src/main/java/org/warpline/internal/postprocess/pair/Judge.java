package org.warpline.internal.postprocess.pair;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.metrics.PairEvidence;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.metrics.Verdict;

/** Gives the verdict on a pair, from evidence that the optimiser did not maximise. */
record Judge(Pair pair, Solution solution) {
  /** Interpolation alone moves the normalised mutual information by less than this. */
  private static final double NMI_TOLERANCE = 0.005;

  /** Of what the images share. Between visits of one subject, interpolation takes up to 4%. */
  private static final double LOST_FRACTION = 0.06;

  /** A fraction of the anatomy that disturbs the map only where it lies. */
  private static final double HARMLESS_EXCESS = 0.1;

  // Related anatomies whose edges agree poorly have reached 1.022 and 1.08; unrelated ones seldom
  // do.
  private static final double MIN_LINEAR_NMI = 1.02;
  private static final double MIN_DEFORMED_NMI = 1.06;

  /** Any two round bodies agree in their outlines. */
  private static final double CLEAR_INNER_AGREEMENT = 0.2;

  private static final double WEAK_INNER_AGREEMENT = 0.15;

  private static final double MIN_NMI_OF_LIKE_OUTLINES = 1.04;
  private static final double MIN_INNER_AGREEMENT = 0.06;

  /** One axis stretched about 1.7 times as much as the others. */
  private static final double MAX_DISTORTION = 1.14;

  private static final double MAX_SIZE_RATIO = 2;
  private static final double MAX_ROTATION_DEGREES = 60;

  /** Each rule gives its reason, which ends in the next thing to try, or nothing. */
  Verdict verdict() {
    PairEvidence evidence = solution.preprocess().evidence();
    Stream<Optional<String>> ofStageOne =
        evidence == null
            ? Stream.empty()
            : Stream.of(
                unshared(evidence),
                noisyAir(),
                unsuitableDistance(evidence),
                unrelated(evidence),
                implausibleAffine(evidence));
    return Verdict.of(
        Stream.concat(ofStageOne, Stream.of(backedOff(), lostInformation()))
            .flatMap(Optional::stream)
            .toList());
  }

  private Optional<String> unshared(PairEvidence evidence) {
    double excess = Math.max(evidence.fixedOnly(), evidence.movingOnly());
    return reasonIf(
        evidence.partial() && !evidence.autoMasked() && excess > HARMLESS_EXCESS,
        "%.0f%% of the %s anatomy was compared with air in the other image. Leave out --no-auto-mask and any mask, or mask what both images show",
        100 * excess,
        evidence.fixedOnly() > evidence.movingOnly() ? "fixed" : "moving");
  }

  private Optional<String> noisyAir() {
    boolean inFixed = solution.preprocess().fixed().noisyAir() == PreprocessSummary.Air.KEPT;
    return reasonIf(
        inFixed || solution.preprocess().moving().noisyAir() == PreprocessSummary.Air.KEPT,
        "the noise in the air of the %s image was compared as anatomy. Leave out --no-auto-mask, or give a mask",
        inFixed ? "fixed" : "moving");
  }

  private Optional<String> unsuitableDistance(PairEvidence evidence) {
    SolverSummary solver = solution.solver();
    String distance = solver == null ? "" : Objects.requireNonNullElse(solver.distance(), "");
    return reasonIf(
        evidence.contrast() != PairEvidence.Contrast.ALIKE
            && (distance.equals("ssd") || distance.equals("ncc")),
        "the contrasts differ (%.0f%% of the edges are reversed), and %s takes them for one. Try --distance mind",
        100 * evidence.reversedEdges(),
        distance);
  }

  /** An affine map cannot be fitted to edges by chance, as a deformation can. */
  private Optional<String> unrelated(PairEvidence evidence) {
    double nmi = pair.after().mutualInformation();
    boolean unclear = evidence.edgeAgreement() < PairEvidence.CLEAR_AGREEMENT;
    double inner = evidence.innerEdgeAgreement();
    boolean weak = unclear || inner < WEAK_INNER_AGREEMENT;
    double minNmi =
        solution.solver() == null
            ? MIN_LINEAR_NMI
            : weak ? MIN_DEFORMED_NMI : MIN_NMI_OF_LIKE_OUTLINES;
    return reasonIf(
        ((unclear || inner < CLEAR_INNER_AGREEMENT) && !(nmi > minNmi))
            || (unclear && wasSearched() && inner < MIN_INNER_AGREEMENT),
        "the images have little in common (%.0f%% of their inner edges agree after the affine step, and NMI ends at %.3f). Check that they show the same anatomy; if so, try masks or an --initial-affine",
        100 * Math.max(0, inner),
        nmi);
  }

  /** A wrong header explains a strange map only if the edges then agree. */
  private Optional<String> implausibleAffine(PairEvidence evidence) {
    Affine affine = solution.affine();
    double size = StrictMath.cbrt(affine.determinant());
    double degrees = Math.toDegrees(Rotations.angleRadians(Rotations.nearest(affine)));
    boolean strange =
        affine.distortion() > MAX_DISTORTION
            || Math.max(size, 1 / size) > MAX_SIZE_RATIO
            || degrees > MAX_ROTATION_DEGREES;
    return reasonIf(
        strange && wasSearched() && evidence.edgeAgreement() < PairEvidence.CLEAR_AGREEMENT,
        "the affine step rotated by %.0f degrees and scaled the axes by %.2g, %.2g and %.2g, yet few edges agree. Check the headers, or try an --initial-affine",
        degrees,
        affine.columnLength(0),
        affine.columnLength(1),
        affine.columnLength(2));
  }

  private boolean wasSearched() {
    return solution.preprocess().nmiAfterAlignment() != null;
  }

  private Optional<String> backedOff() {
    return Optional.ofNullable(solution.solver())
        .map(SolverSummary::backedOff)
        .map(
            kept ->
                "the map folded beyond repair, so this is "
                    + (kept == SolverSummary.BackOff.AFFINE
                        ? "the affine map alone"
                        : "a stiffer one")
                    + ". Check that both images show the same anatomy, and try masks or a larger --beta");
  }

  private Optional<String> lostInformation() {
    double before = pair.before().mutualInformation();
    double after = pair.after().mutualInformation();
    return reasonIf(
        before - after > Math.max(NMI_TOLERANCE, LOST_FRACTION * (before - 1)),
        "the deformation made the images less alike (NMI %.3f, after the affine step %.3f). Try --distance mind, masks of what both images show, or --model affine",
        after,
        before);
  }

  @SuppressWarnings("AnnotateFormatMethod") // its annotations are not on the class path
  private static Optional<String> reasonIf(boolean holds, String format, Object... figures) {
    return holds ? Optional.of(String.format(Locale.ROOT, format, figures)) : Optional.empty();
  }
}

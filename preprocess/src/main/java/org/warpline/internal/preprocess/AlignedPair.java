package org.warpline.internal.preprocess;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PairEvidence;
import org.warpline.internal.core.metrics.PairEvidence.Contrast;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.preprocess.align.Alignment;
import org.warpline.internal.preprocess.align.Motion;
import org.warpline.internal.preprocess.anatomy.CommonAnatomy;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * The affine map of a pair, and what the two images show once it is applied.
 *
 * @param common null unless the comparison is to be narrowed to it
 * @param nmiBefore null, as is the next, if there was no search
 */
record AlignedPair(
    Affine affine,
    @Nullable CommonAnatomy common,
    PairEvidence evidence,
    @Nullable Double nmiBefore,
    @Nullable Double nmiAfter) {
  /** The inner edges of two subjects agree less than this under any affine map. */
  private static final double ONE_BODY_AGREEMENT = 0.33;

  private static final double NEARLY_RIGID_VOLUME_RATIO = 1.1;
  private static final double NEARLY_RIGID_DISTORTION = 1.004;

  /** The search sets out from {@code start}, or from everywhere if that is null. */
  static AlignedPair of(
      Reference fixed,
      Side moving,
      Thumbnail thumbnail,
      @Nullable Affine start,
      PreprocessSettings settings,
      Workers workers) {
    Alignment alignment =
        new Alignment(fixed.thumbnail(), thumbnail, motion(settings.alignment()), workers);
    Affine given = Objects.requireNonNullElse(settings.initialAffine(), Affine.IDENTITY);
    // Headers alone do not say that anatomy is missing rather than displaced.
    boolean isPlaced = settings.align() || settings.initialAffine() != null;
    boolean mayMask =
        isPlaced && settings.autoMask() && !fixed.summary().masked() && !moving.describe().masked();
    Affine affine = settings.align() ? alignment.find(start, mayMask) : given;
    CommonAnatomy common = alignment.commonAnatomy(affine);
    // Under thumbnails' blur, a part in another contrast lies a millimetre or two off.
    if (settings.align()
        && (!settings.deformable()
            || (mayMask && common.isPartial() && alignment.isUnlike(affine)))) {
      affine =
          alignment.refine(
              affine, fixed.sharp().get(), moving.sharpThumbnail(settings, workers), mayMask);
      common = alignment.commonAnatomy(affine);
    }
    boolean partial = isPlaced && common.isPartial();
    double inner = alignment.innerAgreement(affine);
    Contrast unlike =
        inner > ONE_BODY_AGREEMENT && isNearlyRigid(affine)
            ? Contrast.UNLIKE_OF_ONE_BODY
            : Contrast.UNLIKE;
    return new AlignedPair(
        affine,
        partial && mayMask ? common : null,
        new PairEvidence(
            alignment.agreement(affine),
            inner,
            alignment.reversedEdges(affine),
            common.fixedOnly(),
            common.movingOnly(),
            partial,
            partial && mayMask,
            alignment.isUnlike(affine) ? unlike : Contrast.ALIKE),
        settings.align() ? alignment.similarity(given) : null,
        settings.align() ? alignment.similarity(affine) : null);
  }

  Optional<Thumbnail> fixedWeights() {
    return Optional.ofNullable(common).flatMap(CommonAnatomy::fixedWeights);
  }

  Optional<Thumbnail> movingWeights() {
    return Optional.ofNullable(common).flatMap(CommonAnatomy::movingWeights);
  }

  private static boolean isNearlyRigid(Affine affine) {
    double volume = affine.determinant();
    return Math.max(volume, 1 / volume) < NEARLY_RIGID_VOLUME_RATIO
        && affine.distortion() < NEARLY_RIGID_DISTORTION;
  }

  private static Motion motion(Model model) {
    return switch (model) {
      case RIGID -> Motion.RIGID;
      case SIMILARITY -> Motion.SIMILARITY;
      case AFFINE, DEFORMABLE -> Motion.AFFINE;
    };
  }
}

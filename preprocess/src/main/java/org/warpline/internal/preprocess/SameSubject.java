package org.warpline.internal.preprocess;

import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.resample.Factor;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * Stage 1 for two images of one body. It takes them in the order of their fingerprints, so that
 * swapping them swaps the arrays on the box and inverts the rigid map, and changes nothing else.
 */
record SameSubject(Side fixed, Side moving, PreprocessSettings settings, Workers workers) {
  /** The headers are kept if they reach this fraction of the best rigid map's information. */
  private static final double HEADERS_SUFFICE = 0.9;

  PreprocessSummary run(Subject movingSubject, VolumeStore store, Progress progress) {
    boolean swap = fixed.describe().fingerprint().compareTo(moving.describe().fingerprint()) > 0;
    Side first = swap ? moving : fixed;
    Side second = swap ? fixed : moving;
    Reference reference = Reference.of(first, settings, workers);
    Thumbnail thumbnail = second.thumbnail(workers);
    progress.update(0.2, "aligning");
    Affine initial = settings.initialAffine();
    PreprocessSettings ordered =
        initial == null ? settings : settings.withInitialAffine(swap ? initial.inverse() : initial);
    Affine start = Preprocess.start(ordered, reference.box(), progress);
    AlignedPair pair =
        align(
            reference,
            second,
            thumbnail,
            start == null ? ordered : ordered.withInitialAffine(start));
    Preprocess.check(reference, movingSubject, thumbnail, pair.affine(), settings, progress);

    progress.update(0.7, "resampling");
    Box halfway = HalfwayBox.of(first, second, pair.affine(), settings);
    Box inSecond = halfway.mapped(pair.affine());
    Box box = swap ? inSecond : halfway;
    VolumeHeader header = box.header(fixed.channelCount(), "image");
    VolumeHeader ofMoving = header.with(Handover.CONTRAST, pair.evidence().contrast().name());
    List<Factor> firstWeights =
        store(
            first,
            halfway,
            pair.fixedWeights(),
            swap ? ofMoving : header,
            store,
            swap ? Handover.MOVING : Handover.FIXED);
    List<Factor> secondWeights =
        store(
            second,
            inSecond,
            pair.movingWeights(),
            swap ? header : ofMoving,
            store,
            swap ? Handover.FIXED : Handover.MOVING);
    box.storeWeights(swap ? secondWeights : firstWeights, store, Handover.FIXED_MASK, workers);
    box.storeWeights(swap ? firstWeights : secondWeights, store, Handover.MOVING_MASK, workers);
    return new PreprocessSummary(
        settings.describe(),
        box.describe(),
        fixed.describe(),
        moving.describe(),
        pair.nmiBefore(),
        pair.nmiAfter(),
        swap ? pair.evidence().swapped() : pair.evidence(),
        swap ? pair.affine().inverse() : pair.affine());
  }

  /** A rigid map that gains little has followed an organ, and would drag the skeleton along. */
  private AlignedPair align(
      Reference first, Side second, Thumbnail thumbnail, PreprocessSettings ordered) {
    AlignedPair found =
        AlignedPair.of(first, second, thumbnail, ordered.initialAffine(), ordered, workers);
    Double before = found.nmiBefore();
    Double after = found.nmiAfter();
    if (before == null
        || after == null
        || !ordered.deformable()
        || ordered.initialAffine() != null
        || before - 1 < HEADERS_SUFFICE * (after - 1)) {
      return found;
    }
    PreprocessSettings asTheyLie =
        ordered.with(PreprocessOptions.NO_AFFINE, true).withInitialAffine(Affine.IDENTITY);
    AlignedPair kept = AlignedPair.of(first, second, thumbnail, null, asTheyLie, workers);
    return new AlignedPair(kept.affine(), kept.common(), kept.evidence(), before, before);
  }

  /** Stores an image on the box as it lies in its own world. Returns the factors of its weights. */
  private List<Factor> store(
      Side side,
      Box inOwnWorld,
      Optional<Thumbnail> shared,
      VolumeHeader header,
      VolumeStore store,
      String name) {
    Side.Target target = new Side.Target(inOwnWorld, Affine.IDENTITY, settings.smoothingVoxels());
    side.store(target, header, store, name, workers);
    List<Factor> weights = side.weights(target);
    shared.ifPresent(part -> weights.add(target.weightsOf(part.volume())));
    return weights;
  }
}

package org.warpline.internal.preprocess;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.resample.Factor;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/** Stage 1: normalises both images, aligns them, and stores them on the solver's box. */
public final class Preprocess {
  /** Below this fraction of either anatomy within the other's grid, nothing can be compared. */
  private static final double MIN_OVERLAP = 0.01;

  /** Below this fraction of the unaligned moving anatomy within the box, the user is told. */
  private static final double GOOD_OVERLAP = 0.8;

  private static final int ODD_ROTATION_DEGREES = 60;

  /** That of one axis stretched about 1.5 times as much as the others. */
  private static final double ODD_DISTORTION = 1.08;

  private Preprocess() {}

  /** Stores the volumes that {@link Handover} names: fixed, moving, and their masks if any. */
  public static PreprocessSummary run(
      Originals inputs,
      PreprocessSettings settings,
      VolumeStore store,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    progress.update(0, "normalising the images");
    Side fixed = new Side(inputs.fixed(), settings, scratch, workers);
    if (settings.sameSubject()) {
      Side moving = new Side(inputs.moving(), settings, scratch, workers);
      return new SameSubject(fixed, moving, settings, workers)
          .run(inputs.moving(), store, progress);
    }
    Reference reference = Reference.prepare(fixed, settings, store, workers);
    return run(
        reference, inputs.moving(), settings, store, scratch, workers, progress.part(0.3, 1));
  }

  /** The part that depends on the moving image. */
  static PreprocessSummary run(
      Reference reference,
      Subject subject,
      PreprocessSettings settings,
      VolumeStore store,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    Side moving = new Side(subject, settings, scratch, workers);
    Thumbnail thumbnail = moving.thumbnail(workers);
    progress.update(0.2, "aligning");
    Box box = reference.box();
    Affine start = settings.align() ? start(settings, box, progress) : null;
    AlignedPair pair = AlignedPair.of(reference, moving, thumbnail, start, settings, workers);
    check(reference, subject, thumbnail, pair.affine(), settings, progress);

    progress.update(0.7, "resampling");
    Side.Target target = new Side.Target(box, pair.affine(), settings.smoothingVoxels());
    VolumeHeader header =
        box.header(moving.channelCount(), "image")
            .with(Handover.CONTRAST, pair.evidence().contrast().name());
    moving.store(target, header, store, Handover.MOVING, workers);
    List<Factor> weights = moving.weights(target);
    pair.movingWeights().ifPresent(shared -> weights.add(target.weightsOf(shared.volume())));
    box.storeWeights(weights, store, Handover.MOVING_MASK, workers);
    pair.fixedWeights().ifPresent(shared -> reference.narrow(shared, store, scratch, workers));
    return new PreprocessSummary(
        settings.describe(),
        box.describe(),
        reference.summary(),
        moving.describe(),
        pair.nmiBefore(),
        pair.nmiAfter(),
        pair.evidence(),
        pair.affine());
  }

  /** The initial affine, or the model's nearest map that agrees with it at the box's centre. */
  static @Nullable Affine start(PreprocessSettings settings, Box box, Progress progress) {
    Affine initial = settings.initialAffine();
    if (initial == null || settings.alignment() == Model.AFFINE) {
      return initial;
    }
    double scale = settings.alignment() == Model.RIGID ? 1 : StrictMath.cbrt(initial.determinant());
    Affine nearest = Rotations.nearest(initial).after(Affine.scaling(scale, scale, scale));
    Affine stretch = nearest.inverse().after(initial);
    Bounds world = Bounds.of(box.grid().shape()).mapped(box.grid().voxelToWorld());
    double[] shift = initial.apply(world.middle(0), world.middle(1), world.middle(2));
    double maxStretch = 0;
    for (int axis = 0; axis < 3; axis++) {
      shift[axis] -= nearest.coordinate(axis, world.middle(0), world.middle(1), world.middle(2));
      maxStretch = Math.max(maxStretch, Math.abs(stretch.columnLength(axis) - 1));
    }
    if (maxStretch > 1e-3) {
      String part = settings.alignment() == Model.RIGID ? "rigid" : "similarity";
      progress.warn(
          (settings.sameSubject()
                  ? "--same-subject"
                  : settings.deformable() ? "--incompressible" : "--model")
              + " keeps only the "
              + part
              + " part of --initial-affine");
    }
    return Affine.translation(shift[0], shift[1], shift[2]).after(nearest);
  }

  /** Refuses a map that leaves nothing to compare, and warns of a doubtful one. */
  static void check(
      Reference reference,
      Subject subject,
      Thumbnail thumbnail,
      Affine affine,
      PreprocessSettings settings,
      Progress progress) {
    if (settings.initialAffine() != null || !settings.align()) {
      checkOverlap(reference, subject, thumbnail, affine, settings, progress);
    } else {
      warnIfOdd(affine, subject, progress);
    }
  }

  private static void warnIfOdd(Affine affine, Subject moving, Progress progress) {
    long degrees = Math.round(Math.toDegrees(Rotations.angleRadians(Rotations.nearest(affine))));
    boolean distorted = affine.distortion() > ODD_DISTORTION;
    if (distorted || degrees > ODD_ROTATION_DEGREES) {
      progress.warn(
          moving.name()
              + ": alignment had to "
              + (distorted ? "stretch it very unevenly" : "rotate it by " + degrees + " degrees")
              + ". Check the result; if it is wrong, give masks or an --initial-affine.");
    }
  }

  private static void checkOverlap(
      Reference reference,
      Subject moving,
      Thumbnail thumbnail,
      Affine affine,
      PreprocessSettings settings,
      Progress progress) {
    double movingFraction = thumbnail.fractionWithin(reference.box().grid(), affine.inverse());
    double fixedFraction = reference.thumbnail().fractionWithin(thumbnail.grid(), affine);
    double overlap = Math.max(movingFraction, fixedFraction);
    String advice =
        settings.initialAffine() != null
            ? "Check that --initial-affine takes fixed points to moving points."
            : "Leave out --no-affine.";
    if (overlap < MIN_OVERLAP) {
      throw Failure.badFile(
          moving.name(), "does not overlap the fixed image in world space. " + advice);
    }
    if (overlap < GOOD_OVERLAP && !settings.align()) {
      progress.warn(
          moving.name()
              + ": only "
              + Math.round(100 * movingFraction)
              + "% of its anatomy lies near that of the fixed image. "
              + advice);
    }
  }
}

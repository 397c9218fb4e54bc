package org.warpline.internal.solver.multilevel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.MatchedIntensities;
import org.warpline.internal.solver.distance.MutualDistance;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.transport.SemiLagrangian;
import org.warpline.internal.solver.transport.StateEquation;

/**
 * The images of a level under the symmetric objective. Masks and intensities are compared where the
 * images meet, halfway along the velocity that the level starts from.
 *
 * @param velocity on the grid of the images; null for zero
 */
record HalfwayImages(ImagePair images, @Nullable VectorSpectrum velocity, Comparison comparison) {
  /** Intensities matched, and both masks as one: the result's fixed mask, which lies halfway. */
  ImagePair on(Space level) {
    ImagePair matched = matched();
    if (level.equals(images.space())) {
      return matched;
    }
    try (matched;
        VectorSpectrum reverse = velocity == null ? null : velocity.times(-1);
        Field onFixed = images.swapped().jointMaskOnMoving(reverse);
        Field onMoving = images.jointMaskOnMoving(velocity)) {
      return matched.coarsened(level, onFixed, onMoving);
    }
  }

  /** The channels of what {@link #on} returned. The caller closes their distances. */
  List<Objective.Halves> channels(ImagePair onLevel) {
    Space level = onLevel.space();
    List<Objective.Halves> channels = new ArrayList<>();
    try (Meeting meeting = meetingOn(level)) {
      for (int i = 0; i < onLevel.fixed().size(); i++) {
        Weight weight =
            new Weight(comparison.weightOf(i, onLevel.fixed().size()), onLevel.fixedMask());
        if (weight.factor() > 0) {
          try (Field fixed = meeting.ofFixed(onLevel.fixed().get(i));
              Field moving = meeting.ofMoving(onLevel.moving().get(i))) {
            MutualDistance distance =
                comparison.distance().description().mutual().between(level, fixed, moving, weight);
            channels.add(
                new Objective.Halves(
                    onLevel.fixed().get(i), onLevel.moving().get(i), weight, distance));
          }
        }
      }
    }
    return channels;
  }

  private ImagePair matched() {
    Space space = images.space();
    try (Meeting meeting = meetingOn(space)) {
      ImagePair result =
          new ImagePair(
              space,
              new ArrayList<>(),
              new ArrayList<>(),
              jointMask(meeting),
              null,
              images.cropsOnly());
      for (int i = 0; i < images.fixed().size(); i++) {
        MatchedIntensities pair =
            new MatchedIntensities(images.fixed().get(i), images.moving().get(i));
        if (comparison.matchIntensities()) {
          try (Field fixed = meeting.ofFixed(pair.fixed());
              Field moving = meeting.ofMoving(pair.moving())) {
            pair = pair.halfway(space, new MatchedIntensities(fixed, moving), result.fixedMask());
          }
        } else {
          pair = new MatchedIntensities(pair.fixed().shared(), pair.moving().shared());
        }
        result.fixed().add(pair.fixed());
        result.moving().add(pair.moving());
      }
      return result;
    }
  }

  private @Nullable Field jointMask(Meeting meeting) {
    Field ofFixed = images.swapped().carriedMovingMask(meeting::ofFixed);
    Field ofMoving = images.carriedMovingMask(meeting::ofMoving);
    if (ofFixed == null || ofMoving == null) {
      return ofFixed == null ? ofMoving : ofFixed;
    }
    try (ofMoving) {
      ofFixed.multiplyBy(ofMoving);
      return ofFixed;
    }
  }

  private Meeting meetingOn(Space space) {
    try (VectorSpectrum onGrid =
            velocity == null
                ? VectorSpectrum.zero(space.domain())
                : new Regridding(images.space().domain(), space.domain()).apply(velocity);
        VectorField inVoxels = space.inVoxels(onGrid)) {
      return new Meeting(SemiLagrangian.halves(space, inVoxels));
    }
  }

  /** Carries either image halfway, into a new field. */
  private record Meeting(List<SemiLagrangian> halves) implements AutoCloseable {
    Field ofMoving(Field image) {
      return StateEquation.carry(halves.getFirst(), image);
    }

    Field ofFixed(Field image) {
      return StateEquation.carry(halves.getLast(), image);
    }

    @Override
    public void close() {
      halves.forEach(SemiLagrangian::close);
    }
  }
}

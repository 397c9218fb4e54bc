package org.warpline.internal.solver.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.Spectrum;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.distance.MatchedIntensities;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.transport.SemiLagrangian;
import org.warpline.internal.solver.transport.StateEquation;

/**
 * The channels of both images on one grid, and their masks. It holds its own handle on each.
 *
 * @param cropsOnly whether both masks only mark a field of view. Two crops mostly end at like
 *     places in the anatomy, so their fading edges are left for the blur to see
 */
public record ImagePair(
    Space space,
    List<Field> fixed,
    List<Field> moving,
    @Nullable Field fixedMask,
    @Nullable Field movingMask,
    boolean cropsOnly)
    implements AutoCloseable {
  /** Before a grid is coarsened, in its voxels: enough to keep the cut of modes from ringing. */
  private static final double BLUR_VOXELS = 0.6;

  public static ImagePair read(VolumeStore store, Space space) {
    Function<String, List<Field>> read =
        name -> {
          try (VolumeSource source = store.source(name)) {
            return PencilFiles.read(source, space.domain());
          }
        };
    Function<String, @Nullable Field> mask =
        name -> store.contains(name) ? clamped(read.apply(name).getFirst()) : null;
    return new ImagePair(
        space,
        read.apply(Handover.FIXED),
        read.apply(Handover.MOVING),
        mask.apply(Handover.FIXED_MASK),
        mask.apply(Handover.MOVING_MASK),
        isCrop(store, Handover.FIXED_MASK) && isCrop(store, Handover.MOVING_MASK));
  }

  private static boolean isCrop(VolumeStore store, String mask) {
    if (!store.contains(mask)) {
      return false;
    }
    try (VolumeSource source = store.source(mask)) {
      return source.header().attributes().containsKey(Handover.CUTS_ONLY);
    }
  }

  /** Overwrites what each image's mask hides, so that it can have no effect. */
  public void inpaint() {
    if (fixedMask != null && !cropsOnly) {
      Inpainting.fill(space, fixed, fixedMask);
    }
    if (movingMask != null && !cropsOnly) {
      Inpainting.fill(space, moving, movingMask);
    }
  }

  /** Whether the images of a level depend on the velocity that it starts from. */
  boolean followVelocity(Comparison comparison) {
    return comparison.symmetric()
        || comparison.matchIntensities()
        || fixedMask != null
        || movingMask != null;
  }

  /**
   * The images for a level that starts from a velocity: intensities matched, and both masks as one
   * on the fixed image. The mask then stays as it is, or the optimiser would gain by shrinking it.
   */
  ImagePair aligned(@Nullable VectorSpectrum velocity, Comparison comparison) {
    try (SemiLagrangian scheme =
        velocity != null && followVelocity(comparison)
            ? SemiLagrangian.of(space, velocity)
            : null) {
      UnaryOperator<Field> carry =
          image -> scheme == null ? image.copy() : StateEquation.carry(scheme, image);
      ImagePair result =
          new ImagePair(
              space, new ArrayList<>(), new ArrayList<>(), jointMask(carry), null, cropsOnly);
      for (int i = 0; i < fixed.size(); i++) {
        MatchedIntensities pair;
        if (comparison.matchIntensities()) {
          try (Field warped = carry.apply(moving.get(i))) {
            pair =
                MatchedIntensities.of(space, fixed.get(i), moving.get(i), warped, result.fixedMask);
          }
        } else {
          pair = new MatchedIntensities(fixed.get(i).shared(), moving.get(i).shared());
        }
        result.fixed.add(pair.fixed());
        result.moving.add(pair.moving());
      }
      return result;
    }
  }

  private @Nullable Field jointMask(UnaryOperator<Field> carry) {
    Field both = carriedMovingMask(carry);
    if (both == null) {
      return fixedMask == null ? null : fixedMask.shared();
    }
    if (fixedMask != null) {
      both.multiplyBy(fixedMask);
    }
    return both;
  }

  @Nullable Field carriedMovingMask(UnaryOperator<Field> carry) {
    if (movingMask == null) {
      return null;
    }
    Field carried = clamped(carry.apply(movingMask));
    if (cropsOnly) {
      return carried;
    }
    // Points on the edge of the carried mask sample some of what was filled in.
    try (Field visible = Inpainting.visible(space, carried)) {
      carried.multiplyBy(visible);
    }
    return carried;
  }

  /** The same handles in the other roles, not to be closed. */
  ImagePair swapped() {
    return new ImagePair(space, moving, fixed, movingMask, fixedMask, cropsOnly);
  }

  /** Both masks as one on the moving image, if there is any. */
  @Nullable Field jointMaskOnMoving(@Nullable VectorSpectrum velocity) {
    if (fixedMask == null) {
      return movingMask == null ? null : movingMask.shared();
    }
    Field both;
    if (velocity == null) {
      both = fixedMask.copy();
    } else {
      try (VectorSpectrum reverse = velocity.times(-1);
          SemiLagrangian back = SemiLagrangian.of(space, reverse)) {
        both = clamped(StateEquation.carry(back, fixedMask));
      }
    }
    if (movingMask != null) {
      both.multiplyBy(movingMask);
    }
    return both;
  }

  /**
   * Aligned images on a coarser grid. Each is averaged only over what both show, or the two would
   * differ along the masks' edges however well they are aligned.
   */
  ImagePair coarsened(
      Space coarse, @Nullable Field jointMaskOnFixed, @Nullable Field jointMaskOnMoving) {
    Regridding regridding = new Regridding(space.domain(), coarse.domain());
    UnaryOperator<Field> restrict =
        field -> {
          try (Spectrum fine = space.fourier().forward(field, 1);
              Spectrum kept = regridding.apply(fine)) {
            coarse.waves().blur(kept, BLUR_VOXELS * coarse.meanSpacing());
            return coarse.fourier().inverse(kept, 1);
          }
        };
    return new ImagePair(
        coarse,
        restricted(fixed, jointMaskOnFixed, coarse, restrict),
        restricted(moving, jointMaskOnMoving, coarse, restrict),
        fixedMask == null ? null : coarseMask(clamped(restrict.apply(fixedMask))),
        null,
        cropsOnly);
  }

  private List<Field> restricted(
      List<Field> channels, @Nullable Field mask, Space coarse, UnaryOperator<Field> restrict) {
    if (mask == null || cropsOnly) {
      return channels.stream().map(restrict).toList();
    }
    try (Field visible = Inpainting.visible(space, mask);
        Field coarseVisible = restrict.apply(visible)) {
      List<Field> parts = new ArrayList<>();
      for (Field channel : channels) {
        try (Field part = channel.times(visible)) {
          parts.add(restrict.apply(part));
        }
      }
      Inpainting.complete(coarse, parts, coarseVisible);
      return parts;
    }
  }

  /** The channels of aligned images. The caller closes their distances. */
  List<Objective.Images> channels(Comparison comparison) {
    List<Objective.Images> channels = new ArrayList<>();
    for (int i = 0; i < fixed.size(); i++) {
      Weight weight = new Weight(comparison.weightOf(i, fixed.size()), fixedMask);
      if (weight.factor() > 0) {
        Distance distance =
            comparison.distance().between(space, fixed.get(i), moving.get(i), weight);
        channels.add(new Objective.Images(moving.get(i), weight, distance));
      }
    }
    return channels;
  }

  /** The weighted mean squared difference, after a map or else as the images are. */
  public double mismatch(@Nullable InterpolationPlan map, Comparison comparison) {
    double sum = 0;
    for (int i = 0; i < fixed.size(); i++) {
      try (Field residual = map == null ? moving.get(i).copy() : map.sample(moving.get(i))) {
        residual.combine(1, -1, fixed.get(i));
        sum += new Weight(comparison.weightOf(i, fixed.size()), fixedMask).mean(residual, residual);
      }
    }
    return sum;
  }

  /** The fixed channels, the moving ones, then the masks. */
  public List<Field> fields() {
    return Stream.of(
            fixed.stream(),
            moving.stream(),
            Stream.ofNullable(fixedMask),
            Stream.ofNullable(movingMask))
        .flatMap(Function.identity())
        .toList();
  }

  /** A coarse voxel that is partly hidden is also partly a guess, so it loses weight twice. */
  private Field coarseMask(Field mask) {
    if (!cropsOnly) {
      mask.multiplyBy(mask);
    }
    return mask;
  }

  private static Field clamped(Field mask) {
    mask.clamp(0, 1);
    return mask;
  }

  @Override
  public void close() {
    fields().forEach(Field::close);
  }
}

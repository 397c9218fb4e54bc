package org.warpline.internal.solver.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
import org.warpline.internal.solver.objective.Channel;
import org.warpline.internal.solver.transport.Flow;

/**
 * The channels of both images on one grid, and their masks. Closing it closes the fields that are
 * its own, not those that it shares with the images it was made from.
 */
public final class ImagePair implements AutoCloseable {
  /** Before a grid is coarsened, in its voxels: enough to keep the cut of modes from ringing. */
  private static final double BLUR_VOXELS = 0.6;

  private final Space space;
  private final List<Field> fixed = new ArrayList<>();
  private final List<Field> moving = new ArrayList<>();
  private final List<Field> own = new ArrayList<>();
  private @Nullable Field fixedMask;
  private @Nullable Field movingMask;

  private ImagePair(Space space) {
    this.space = space;
  }

  public static ImagePair read(VolumeStore store, Space space) {
    ImagePair images = new ImagePair(space);
    images.fixed.addAll(images.read(store, Handover.FIXED));
    images.moving.addAll(images.read(store, Handover.MOVING));
    images.fixedMask = images.readMask(store, Handover.FIXED_MASK);
    images.movingMask = images.readMask(store, Handover.MOVING_MASK);
    return images;
  }

  /** Whether {@link #aligned} depends on the velocity. */
  boolean followVelocity(Comparison comparison) {
    return comparison.matchIntensities() || movingMask != null;
  }

  /**
   * The images for a stage that starts from a velocity: intensities matched, and both masks as one
   * on the fixed image. The mask then stays as it is, or the optimiser would gain by shrinking it.
   */
  ImagePair aligned(@Nullable VectorSpectrum velocity, Comparison comparison) {
    ImagePair result = new ImagePair(space);
    boolean moves = velocity != null && followVelocity(comparison);
    try (Flow flow = moves ? Flow.of(space, Objects.requireNonNull(velocity)) : null) {
      result.fixedMask = fixedMask;
      if (movingMask != null) {
        Field both = result.keep(clamped(carried(flow, movingMask)));
        if (fixedMask != null) {
          both.multiplyBy(fixedMask);
        }
        result.fixedMask = both;
      }
      for (int channel = 0; channel < fixed.size(); channel++) {
        MatchedIntensities pair = new MatchedIntensities(fixed.get(channel), moving.get(channel));
        if (comparison.matchIntensities()) {
          try (Field warped = carried(flow, pair.moving())) {
            pair =
                MatchedIntensities.of(space, pair.fixed(), pair.moving(), warped, result.fixedMask);
          }
          result.own.addAll(List.of(pair.fixed(), pair.moving()));
        }
        result.fixed.add(pair.fixed());
        result.moving.add(pair.moving());
      }
    }
    return result;
  }

  /** Aligned images on a coarser grid. */
  ImagePair coarsened(Space coarse) {
    ImagePair result = new ImagePair(coarse);
    Regridding regridding = new Regridding(space.domain(), coarse.domain());
    UnaryOperator<Field> restrict =
        field -> {
          try (Spectrum fine = space.fourier().forward(field, 1);
              Spectrum kept = regridding.apply(fine)) {
            coarse.waves().blur(kept, BLUR_VOXELS * coarse.meanSpacing());
            return result.keep(coarse.fourier().inverse(kept, 1));
          }
        };
    fixed.stream().map(restrict).forEachOrdered(result.fixed::add);
    moving.stream().map(restrict).forEachOrdered(result.moving::add);
    result.fixedMask = fixedMask == null ? null : clamped(restrict.apply(fixedMask));
    return result;
  }

  /** The channels of aligned images. The caller closes their distances. */
  List<Channel> channels(Comparison comparison) {
    List<Channel> channels = new ArrayList<>();
    for (int i = 0; i < fixed.size(); i++) {
      Weight weight = new Weight(comparison.weightOf(i, fixed.size()), fixedMask);
      if (weight.factor() > 0) {
        Distance distance =
            comparison.distance().between(space, fixed.get(i), moving.get(i), weight);
        channels.add(new Channel(moving.get(i), distance));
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
        try (Field masked = fixedMask == null ? residual.copy() : residual.times(fixedMask)) {
          sum += comparison.weightOf(i, fixed.size()) * masked.meanProduct(residual);
        }
      }
    }
    return sum;
  }

  /** Every field that was read. */
  public List<Field> fields() {
    return List.copyOf(own);
  }

  private List<Field> read(VolumeStore store, String name) {
    try (VolumeSource source = store.source(name)) {
      return IntStream.range(0, source.header().components())
          .mapToObj(component -> keep(PencilFiles.read(source, component, space.domain())))
          .toList();
    }
  }

  private @Nullable Field readMask(VolumeStore store, String name) {
    return store.contains(name) ? clamped(read(store, name).getFirst()) : null;
  }

  private Field keep(Field field) {
    own.add(field);
    return field;
  }

  private static Field carried(@Nullable Flow flow, Field image) {
    return flow == null ? image.copy() : flow.carried(image);
  }

  private static Field clamped(Field mask) {
    mask.clamp(0, 1);
    return mask;
  }

  @Override
  public void close() {
    own.forEach(Field::close);
  }
}

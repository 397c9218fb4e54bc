package org.warpline.internal.solver.distance;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.grid.Stencils;

/**
 * D = k/2 integral of w times the mean squared difference of the MIND-SSC descriptors of m and f
 * (Heinrich et al., MICCAI 2013). They say in which directions an image is like itself, which does
 * not depend on its contrast.
 *
 * <p>Of a voxel's six neighbours, twelve pairs are diagonal to each other. The patch distance P of
 * a pair is its squared difference, averaged over 3^3 voxels. The descriptor is exp(-x), with x =
 * (P - min P) / (mean P - min P + floor).
 *
 * <p>Where the fixed image is flat its descriptor is noise, so w falls to zero there.
 */
final class SelfSimilarity implements Distance {
  static final int PAIRS = 12;

  /** k, so that beta means what it does for SSD. */
  private static final double SCALE = 0.04;

  /** Evens out noise, and the sharpness of two scans and of an interpolated one. */
  private static final double BLUR_VOXELS = 0.6;

  /** The floor, as a fraction of an image's mean patch distance. */
  private static final double FLOOR = 0.01;

  /** Where the fixed image's variance is this fraction of that mean, a voxel counts half. */
  private static final double FAINT = 0.1;

  static final Description DESCRIPTION =
      new Description(
          "self-similarity descriptors, for unlike contrasts",
          "MIND-SSC self-similarity descriptors (Heinrich et al., 2013; 12 pairs, patches of 3x3x3 voxels)",
          false,
          new Memory(PAIRS + 3, 5, 2 * PAIRS),
          SelfSimilarity::new,
          MutualDescriptors::between);

  private final Space space;
  private final Stencils stencils;
  private final Field weights;
  private final double channelWeight;
  private final float fixedFloor;
  private final float movingFloor;
  private final List<Field> ofFixed;

  /** The offsets of two neighbours. The opposite two have the same difference, one step away. */
  private record Diagonal(int first, int second) {}

  private final List<Diagonal> diagonals = new ArrayList<>();

  private SelfSimilarity(Space space, Field fixed, Field moving, Weight weight) {
    this.space = space;
    stencils = new Stencils(space);
    channelWeight = weight.factor();
    for (int axis = 0; axis < 3; axis++) {
      diagonals.add(new Diagonal(stencils.offset(axis), stencils.offset((axis + 1) % 3)));
      diagonals.add(new Diagonal(stencils.offset(axis), -stencils.offset((axis + 1) % 3)));
    }
    // Next to the mask's edge, a descriptor is mostly of what lies beyond it.
    weights =
        weight.mask() == null ? Field.constant(space.domain(), 1) : stencils.eroded(weight.mask());
    List<Field> ofMoving = patchDistances(moving);
    movingFloor = (float) (FLOOR * meanOf(ofMoving));
    ofMoving.forEach(Field::close);

    ofFixed = patchDistances(fixed);
    double mean = meanOf(ofFixed);
    fixedFloor = (float) (FLOOR * mean);
    float faint = (float) (FAINT * mean);
    float[][] values = valuesOf(ofFixed);
    float[] counts = weights.values();
    forEachVoxel(
        ofFixed,
        fixedFloor,
        (i, voxel) -> {
          counts[i] *= voxel.variance / (voxel.variance + faint);
          for (int k = 0; k < PAIRS; k++) {
            values[k][i] = decay(voxel.x[k]);
          }
        });
  }

  /** From another fixed image, with floors and weights that stay as they are. */
  private SelfSimilarity(SelfSimilarity like, Field fixed, Field weights) {
    space = like.space;
    stencils = like.stencils;
    channelWeight = like.channelWeight;
    fixedFloor = like.fixedFloor;
    movingFloor = like.movingFloor;
    diagonals.addAll(like.diagonals);
    this.weights = weights.shared();
    ofFixed = patchDistances(fixed);
    float[][] values = valuesOf(ofFixed);
    forEachVoxel(
        ofFixed,
        fixedFloor,
        (i, voxel) -> {
          for (int k = 0; k < PAIRS; k++) {
            values[k][i] = decay(voxel.x[k]);
          }
        });
  }

  /** A voxel weighs the mean of what it would with either image as the fixed one. */
  private record MutualDescriptors(SelfSimilarity forward, SelfSimilarity backward, Field weights)
      implements MutualDistance {
    static MutualDistance between(Space space, Field fixed, Field moving, Weight weight) {
      try (SelfSimilarity forward = new SelfSimilarity(space, fixed, moving, weight);
          SelfSimilarity backward = new SelfSimilarity(space, moving, fixed, weight)) {
        Field mean = forward.weights.copy();
        mean.combine(0.5, 0.5, backward.weights);
        return new MutualDescriptors(forward, backward, mean);
      }
    }

    @Override
    public Distance fromFixed(Field fixed) {
      return new SelfSimilarity(forward, fixed, weights);
    }

    @Override
    public Distance fromMoving(Field moving) {
      return new SelfSimilarity(backward, moving, weights);
    }

    @Override
    public void close() {
      weights.close();
    }
  }

  /** The gradient is made at once: it is one field, and what it is made from is twelve. */
  @Override
  public Match match(Field warped) {
    Field image = space.blurredByVoxels(warped, BLUR_VOXELS);
    List<Field> patches = patchProducts(image, image);
    float[][] into = valuesOf(patches);
    float[][] target = valuesOf(ofFixed);
    double value;
    try (Field squares = new Field(space.domain())) {
      float[] sums = squares.values();
      forEachVoxel(
          patches,
          movingFloor,
          (i, voxel) -> {
            float sum = 0;
            for (int k = 0; k < PAIRS; k++) {
              float descriptor = decay(voxel.x[k]);
              float residual = descriptor - target[k][i];
              sum += residual * residual;
              voxel.byX[k] = residual * decayDerivative(voxel.x[k], descriptor);
            }
            sums[i] = sum;
            voxel.pullBack(into, i);
          });
      value = SCALE / 2 / PAIRS * new Weight(channelWeight, weights).integral(squares);
    }
    Field gradient = negativeGradientConsuming(patches, image);
    return new Match(
        value,
        gradient::shared,
        increment -> negativeHessian(image, increment),
        List.of(gradient, image));
  }

  /** J^T J, where J is the derivative of the descriptors by the image. */
  private void negativeHessian(Field image, Field increment) {
    List<Field> patches = patchProducts(image, image);
    List<Field> halfChanges;
    try (Field blurred = space.blurredByVoxels(increment, BLUR_VOXELS)) {
      halfChanges = patchProducts(image, blurred);
    }
    float[][] changes = valuesOf(halfChanges);
    forEachVoxel(
        patches,
        movingFloor,
        (i, voxel) -> {
          voxel.pushForward(changes, i);
          for (int k = 0; k < PAIRS; k++) {
            float derivative = decayDerivative(voxel.x[k], decay(voxel.x[k]));
            voxel.byX[k] *= 2 * derivative * derivative;
          }
          voxel.pullBack(changes, i);
        });
    patches.forEach(Field::close);
    try (Field product = negativeGradientConsuming(halfChanges, image)) {
      increment.set(1, product);
    }
  }

  private List<Field> patchDistances(Field image) {
    try (Field blurred = space.blurredByVoxels(image, BLUR_VOXELS)) {
      return patchProducts(blurred, blurred);
    }
  }

  /** For each pair, the box mean of its difference in one image times that in another. */
  private List<Field> patchProducts(Field left, Field right) {
    List<Field> patches = new ArrayList<>();
    for (Diagonal pair : diagonals) {
      try (Field product = stencils.sum(left, pair.first, -1, pair.second);
          Field factor =
              right.equals(left)
                  ? product.shared()
                  : stencils.sum(right, pair.first, -1, pair.second)) {
        product.multiplyBy(factor);
        patches.add(stencils.boxMean(product));
      }
      patches.add(stencils.shifted(patches.getLast(), -pair.first - pair.second));
    }
    return patches;
  }

  /** From unweighted derivatives by the patch distances to minus the derivative by the image. */
  private Field negativeGradientConsuming(List<Field> byPatch, Field image) {
    Field sum = Field.constant(space.domain(), 0);
    Weight mask = new Weight(1, weights);
    for (int j = 0; j < diagonals.size(); j++) {
      Diagonal pair = diagonals.get(j);
      try (Field both = mask.apply(byPatch.get(2 * j), 1)) {
        try (Field opposite = mask.apply(byPatch.get(2 * j + 1), 1);
            Field moved = stencils.shifted(opposite, pair.first + pair.second)) {
          both.combine(1, 1, moved);
        }
        try (Field byDifference = stencils.boxMean(both);
            Field difference = stencils.sum(image, pair.first, -1, pair.second)) {
          byDifference.multiplyBy(difference);
          try (Field part = stencils.sum(byDifference, -pair.first, -1, -pair.second)) {
            sum.combine(1, -2 * SCALE / PAIRS * channelWeight, part);
          }
        }
      }
    }
    try (sum) {
      return space.blurredByVoxels(sum, BLUR_VOXELS);
    }
  }

  private double meanOf(List<Field> patches) {
    double sum = 0;
    for (Field patch : patches) {
      sum += weights.meanProduct(patch);
    }
    // The small terms serve an empty mask and a flat image.
    return sum / PAIRS / (weights.mean() + 1e-12) + 1e-8;
  }

  /** exp(-x) to 1%, as (1 - x/64)^64: quick, and the same bits everywhere. x is below 12. */
  private static float decay(float x) {
    float power = 1 - x * (1f / 64);
    for (int squaring = 0; squaring < 6; squaring++) {
      power *= power;
    }
    return power;
  }

  private static float decayDerivative(float x, float decay) {
    return decay / (x * (1f / 64) - 1);
  }

  private static float[][] valuesOf(List<Field> fields) {
    return fields.stream().map(Field::values).toArray(float[][]::new);
  }

  @FunctionalInterface
  private interface VoxelTask {
    void run(int index, DescriptorVoxel voxel);
  }

  private void forEachVoxel(List<Field> patches, float floor, VoxelTask task) {
    float[][] values = valuesOf(patches);
    space.forEachRange(
        (from, to) -> {
          DescriptorVoxel voxel = new DescriptorVoxel();
          for (int i = from; i < to; i++) {
            voxel.normalise(values, i, floor);
            task.run(i, voxel);
          }
        });
  }

  @Override
  public void close() {
    ofFixed.forEach(Field::close);
    weights.close();
  }
}

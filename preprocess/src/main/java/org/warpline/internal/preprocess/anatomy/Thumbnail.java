package org.warpline.internal.preprocess.anatomy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.resample.Gaussian;
import org.warpline.internal.imaging.sample.Boundary;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;

/**
 * A small normalised copy of an image on a grid of cubic voxels: all that alignment sees of it.
 *
 * @param weights how far each voxel counts, from 0 to 1; null if all count in full
 */
@SuppressWarnings("ArrayRecordComponent") // buffers, never compared
public record Thumbnail(Grid grid, float[] values, float @Nullable [] weights) {
  /** About how many voxels the anatomy's bounding box gets. */
  public static final double ANATOMY_VOXELS = 120_000;

  /** The same for a refinement: about 2 mm in a head, and 1 mm. */
  public static final double SHARP_VOXELS = 1_000_000;

  public static final double MAX_VOXELS = 8_000_000;

  /** Room around the anatomy for the widest blur of the search. */
  public static final int MARGIN_VOXELS = 5;

  public static final double SIGMA_VOXELS = 0.55;

  /** From this value on a voxel is wholly anatomy, whatever the contrast. */
  static final double SOLID = 0.2;

  private static final double BIAS_SIGMA_RADII = 0.3;

  /** Where the anatomy is and its root mean square distance from there. */
  public record Moments(double[] centreMm, double radiusMm) {}

  public static Thumbnail read(VolumeStore store, String name) {
    try (VolumeSource source = store.source(name)) {
      Region whole = Region.whole(source.grid().shape());
      float[][] components = new float[source.header().components()][whole.voxels()];
      for (int i = 0; i < components.length; i++) {
        source.read(i, whole, components[i]);
      }
      return new Thumbnail(
          source.grid(), components[0], components.length > 1 ? components[1] : null);
    }
  }

  public void write(VolumeStore store, String name) {
    store.create(name, VolumeHeader.image(grid, weights == null ? 1 : 2));
    try (VolumeSink sink = store.sink(name)) {
      sink.write(0, Region.whole(grid.shape()), values);
      if (weights != null) {
        sink.write(1, Region.whole(grid.shape()), weights);
      }
    }
  }

  /**
   * The fraction of the anatomy that lies in a grid, given the map from this world to the grid's.
   */
  public double fractionWithin(Grid other, Affine toOtherWorld) {
    Affine toOther = other.voxelToWorld().inverse().after(toOtherWorld).after(grid.voxelToWorld());
    double[] sums = new double[2];
    forEachOfAnatomy(
        (x, y, z, mass) -> {
          boolean inside = true;
          for (int axis = 0; axis < 3; axis++) {
            double position = toOther.coordinate(axis, x, y, z) + 0.5;
            inside &= position >= 0 && position <= other.shape().along(axis);
          }
          sums[inside ? 0 : 1] += mass;
        });
    return sums[0] / (sums[0] + sums[1]);
  }

  public Moments moments() {
    double[] sums = new double[5];
    forEachOfAnatomy(
        (x, y, z, mass) -> {
          sums[0] += mass * x;
          sums[1] += mass * y;
          sums[2] += mass * z;
          sums[3] += mass * (x * x + y * y + z * z);
          sums[4] += mass;
        });
    double total = Math.max(sums[4], Double.MIN_NORMAL);
    double x = sums[0] / total;
    double y = sums[1] / total;
    double z = sums[2] / total;
    double variance = Math.max(1, sums[3] / total - (x * x + y * y + z * z));
    return new Moments(grid.voxelToWorld().apply(x, y, z), Math.sqrt(variance) * grid.spacingMm(0));
  }

  /**
   * Divided by the mean brightness of the anatomy nearby, which takes out a bias field.
   *
   * @param small this image or a smaller copy of it, from which the field is estimated
   */
  public Thumbnail biasCorrected(Thumbnail small) {
    float[] corrected = small.gain().valuesOn(grid, Affine.IDENTITY);
    for (int i = 0; i < values.length; i++) {
      corrected[i] *= values[i];
    }
    return new Thumbnail(grid, corrected, weights);
  }

  private Thumbnail gain() {
    float[] solid = new float[values.length];
    float[] brightness = new float[values.length];
    double solidSum = 0;
    double brightnessSum = 0;
    for (int i = 0; i < values.length; i++) {
      solid[i] = (float) Fade.step(values[i] / SOLID) * weightAt(i);
      brightness[i] = solid[i] * values[i];
      solidSum += solid[i];
      brightnessSum += brightness[i];
    }
    double sigmaVoxels = BIAS_SIGMA_RADII * moments().radiusMm() / grid.spacingMm(0);
    float[] solidNearby = blur(solid, sigmaVoxels);
    float[] brightnessNearby = blur(brightness, sigmaVoxels);
    float mean = brightnessSum == 0 ? 1 : (float) (brightnessSum / solidSum);
    float[] gain = new float[values.length];
    for (int i = 0; i < gain.length; i++) {
      // Far from all anatomy the gain tends to 1.
      gain[i] = mean * (solidNearby[i] + 0.01f) / (brightnessNearby[i] + 0.01f * mean);
    }
    return new Thumbnail(grid, gain, null);
  }

  /** With its weights multiplied by the values of another thumbnail in the same world. */
  public Thumbnail weightedBy(Optional<Thumbnail> factor) {
    if (factor.isEmpty()) {
      return this;
    }
    float[] product = factor.get().valuesOn(grid, Affine.IDENTITY);
    for (int i = 0; i < product.length; i++) {
      product[i] *= weightAt(i);
    }
    return new Thumbnail(grid, values, product);
  }

  /** The values, not copied. */
  public Volume volume() {
    return Volume.wrapping(grid, values);
  }

  float weightAt(int index) {
    return weights == null ? 1 : weights[index];
  }

  /** A new array of the values on another grid, given the map from its world to this one. */
  float[] valuesOn(Grid target, Affine toOwnWorld) {
    Affine toVoxels = grid.voxelToWorld().inverse().after(toOwnWorld).after(target.voxelToWorld());
    Sampler sampler = new Sampler(volume(), Interpolation.LINEAR, Boundary.REPEAT);
    Shape shape = target.shape();
    float[] result = new float[Region.whole(shape).voxels()];
    for (int row = 0; row < shape.ny() * shape.nz(); row++) {
      sampler.sampleRow(
          toVoxels, row % shape.ny(), row / shape.ny(), shape.nx(), result, row * shape.nx());
    }
    return result;
  }

  public Thumbnail blurred(double sigmaVoxels) {
    return new Thumbnail(
        grid, blur(values, sigmaVoxels), weights == null ? null : blur(weights, sigmaVoxels));
  }

  private float[] blur(float[] voxels, double sigmaVoxels) {
    return new Gaussian(sigmaVoxels).blur(voxels, grid.shape());
  }

  private interface MassVisitor {
    void visit(double x, double y, double z, double mass);
  }

  private void forEachOfAnatomy(MassVisitor visitor) {
    Shape shape = grid.shape();
    for (int row = 0; row < shape.ny() * shape.nz(); row++) {
      visitRow(row * shape.nx(), row % shape.ny(), row / shape.ny(), visitor);
    }
  }

  private void visitRow(int start, int y, int z, MassVisitor visitor) {
    for (int x = 0; x < grid.shape().nx(); x++) {
      if (values[start + x] > 0) {
        double weight = weightAt(start + x);
        visitor.visit(x, y, z, weight * Fade.step(values[start + x] / SOLID));
      }
    }
  }
}

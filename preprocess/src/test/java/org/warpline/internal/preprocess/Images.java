package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.pair.Scan;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.phantom.Phantom;

/** Test images, and the ways in which users' images depart from them. */
final class Images {
  static final Workers WORKERS = new Workers(2);

  /** 48 voxels of 4 mm along each axis, centred on the origin, with white matter at 1000. */
  static final Volume BRAIN = of(Phantom.reference(48));

  /** A value from the world position, and from the value that an image has there. */
  interface Formula {
    double at(double x, double y, double z, float value);
  }

  private Images() {}

  static Volume of(Phantom phantom) {
    return of(phantom.grid(), phantom.render(WORKERS).image());
  }

  static Volume of(Grid grid, float[] values) {
    Volume volume = new Scratch().volume(VolumeHeader.image(grid, 1));
    volume.write(0, Region.whole(grid.shape()), values);
    return volume;
  }

  static float[] values(VolumeSource source, int component) {
    Region whole = Region.whole(source.grid().shape());
    float[] values = new float[whole.voxels()];
    source.read(component, whole, values);
    return values;
  }

  static Volume changed(Volume image, Formula formula) {
    Shape shape = image.shape();
    float[] values = values(image, 0);
    for (int i = 0; i < values.length; i++) {
      int row = i / shape.nx();
      int z = row / shape.ny();
      double[] point = image.grid().voxelToWorld().apply(i % shape.nx(), row % shape.ny(), z);
      values[i] = (float) formula.at(point[0], point[1], point[2], values[i]);
    }
    return of(image.grid(), values);
  }

  /** The same voxels under a header that puts them elsewhere. */
  static Volume moved(Volume image, Affine motion) {
    return of(new Grid(image.shape(), motion.after(image.grid().voxelToWorld())), values(image, 0));
  }

  /** The same anatomy in the same place, on the voxels that a map takes to the image's own. */
  static Volume regridded(Volume image, Shape shape, Affine toImageVoxels) {
    Sampler sampler = new Sampler(image, 0, Interpolation.LINEAR, 0);
    float[] values = new float[(int) shape.voxels()];
    for (int row = 0; row < shape.ny() * shape.nz(); row++) {
      sampler.sampleRow(
          toImageVoxels, row % shape.ny(), row / shape.ny(), shape.nx(), values, row * shape.nx());
    }
    return of(new Grid(shape, image.grid().voxelToWorld().after(toImageVoxels)), values);
  }

  /** A turn about an axis through the origin, and then a shift of 80 mm. */
  static Affine turnedAndMoved(double degrees, double x, double y, double z) {
    double scale = Math.toRadians(degrees) / Math.sqrt(x * x + y * y + z * z);
    return Affine.translation(48, -51.2, 38.4)
        .after(Rotations.about(scale * x, scale * y, scale * z));
  }

  static Subject subject(Volume image) {
    return subject(image, null);
  }

  static Subject subject(Volume image, @Nullable Volume mask) {
    return new Subject(
        List.of(new Scan(Path.of("image.nii"), image)),
        mask == null ? null : new Scan(Path.of("mask.nii"), mask),
        null,
        null);
  }

  static double largestDifference(float[] first, float[] second) {
    double largest = first.length == second.length ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < Math.min(first.length, second.length); i++) {
      largest = Math.max(largest, Math.abs(first[i] - second[i]));
    }
    return largest;
  }
}

package org.warpline.internal.transform.resample;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.transform.Jacobian;

/** Images and labels seen through a displacement: the voxel at p gets their value at p + d(p). */
public final class Resampling {
  private Resampling() {}

  /** Every component of an image, on the grid of the displacement. */
  public static LazyVolume image(
      Volume image, LazyVolume displacement, Interpolation interpolation, float background) {
    float[] backgrounds = new float[image.components()];
    Arrays.fill(backgrounds, background);
    return image(image, displacement, interpolation, backgrounds);
  }

  /** The same, with a background for each component. */
  public static LazyVolume image(
      Volume image, LazyVolume displacement, Interpolation interpolation, float[] backgrounds) {
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), image.components()),
        () -> {
          Landing landing = new Landing(displacement, image.grid());
          return (component, y, z, into) ->
              landing.sample(
                  new Sampler(image, component, interpolation, backgrounds[component]), y, z, into);
        });
  }

  /** The same, with a displacement on that grid for each component. */
  public static LazyVolume series(
      Volume image,
      Grid grid,
      IntFunction<LazyVolume> displacements,
      Interpolation interpolation,
      float[] backgrounds) {
    return new LazyVolume(
        VolumeHeader.image(grid, image.components()),
        () -> {
          Map<Integer, VolumeSource.Rows> readers = new HashMap<>();
          return (component, y, z, into) ->
              readers
                  .computeIfAbsent(
                      component,
                      t -> image(image, displacements.apply(t), interpolation, backgrounds).rows())
                  .read(component, y, z, into);
        });
  }

  /** A resampled image times |det| of its map, so that a density keeps its total. */
  public static LazyVolume scaledByJacobian(LazyVolume resampled, LazyVolume displacement) {
    return new LazyVolume(
        resampled.header(),
        () -> {
          VolumeSource.Rows values = resampled.rows();
          VolumeSource.Rows determinants = Jacobian.determinant(displacement).shared().rows();
          float[] factors = new float[resampled.grid().shape().nx()];
          return (component, y, z, into) -> {
            values.read(component, y, z, into);
            determinants.read(0, y, z, factors);
            for (int x = 0; x < factors.length; x++) {
              into[x] *= Math.abs(factors[x]);
            }
          };
        });
  }

  /** The same values for one component, linear or nearest, but quicker on much background. */
  public static LazyVolume image(
      Footprint footprint, LazyVolume displacement, Interpolation interpolation) {
    if (interpolation == Interpolation.CUBIC) {
      throw new IllegalArgumentException("cubic interpolation reaches beyond a footprint");
    }
    Volume image = footprint.image();
    Sampler sampler = new Sampler(image, 0, interpolation, footprint.background());
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), 1),
        () -> {
          Landing landing = new Landing(displacement, image.grid());
          return (_, y, z, into) -> landing.sample(sampler, footprint, y, z, into);
        });
  }

  /** Labels by nearest neighbour, so with no new id. The caller closes them. */
  public static LabelVolume labels(
      LabelVolume labels, LazyVolume displacement, Scratch scratch, Workers workers) {
    Footprint footprint = new Footprint(labels.indices(), 0, workers);
    LazyVolume indices = image(footprint, displacement, Interpolation.NEAREST);
    return new LabelVolume(
        labels.count() <= 256
            ? asBytes(indices, scratch, workers)
            : indices.store(scratch, workers),
        labels.ids());
  }

  private static Volume asBytes(LazyVolume indices, Scratch scratch, Workers workers) {
    float[] identity = new float[256];
    for (int code = 0; code < identity.length; code++) {
      identity[code] = code;
    }
    Volume stored = scratch.coded(indices.header(), identity);
    Shape shape = stored.shape();
    workers.forEach(
        shape.nz(),
        (_, z) -> {
          VolumeSource.Rows rows = indices.rows();
          float[] row = new float[shape.nx()];
          byte[] plane = new byte[shape.nx() * shape.ny()];
          for (int y = 0; y < shape.ny(); y++) {
            rows.read(0, y, z, row);
            for (int x = 0; x < row.length; x++) {
              plane[y * row.length + x] = (byte) (int) row[x];
            }
          }
          stored.store(0, stored.index(0, 0, z), ByteBuffer.wrap(plane));
        });
    return stored;
  }
}

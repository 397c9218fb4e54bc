package org.warpline.internal.postprocess.transform;

import java.nio.ByteBuffer;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.volume.LabelVolume;
import org.warpline.internal.volume.Scratch;
import org.warpline.internal.volume.Volume;
import org.warpline.internal.volume.VolumeHeader;
import org.warpline.internal.volume.sample.Interpolation;
import org.warpline.internal.volume.sample.Sampler;

/** Images and labels seen through a displacement: the voxel at p gets their value at p + d(p). */
public final class Resampling {
  private Resampling() {}

  /** Every component of an image, on the grid of the displacement. */
  public static LazyVolume image(
      Volume image, LazyVolume displacement, Interpolation interpolation, float background) {
    return new LazyVolume(
        VolumeHeader.image(displacement.grid(), image.components()),
        () -> {
          Landing landing = new Landing(displacement, image.grid());
          return (component, y, z, into) ->
              landing.sample(new Sampler(image, component, interpolation, background), y, z, into);
        });
  }

  /** Labels by nearest neighbour, so with no new id. The caller closes them. */
  public static LabelVolume labels(
      LabelVolume labels, LazyVolume displacement, Scratch scratch, Workers workers) {
    LazyVolume indices = image(labels.indices(), displacement, Interpolation.NEAREST, 0);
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
          LazyVolume.Rows rows = indices.rows();
          float[] row = new float[shape.nx()];
          byte[] plane = new byte[shape.nx() * shape.ny()];
          for (int component = 0; component < stored.components(); component++) {
            for (int y = 0; y < shape.ny(); y++) {
              rows.read(component, y, z, row);
              narrow(row, plane, y * row.length);
            }
            stored.store(component, stored.index(0, 0, z), ByteBuffer.wrap(plane));
          }
        });
    return stored;
  }

  private static void narrow(float[] row, byte[] into, int offset) {
    for (int x = 0; x < row.length; x++) {
      into[offset + x] = (byte) (int) row[x];
    }
  }
}

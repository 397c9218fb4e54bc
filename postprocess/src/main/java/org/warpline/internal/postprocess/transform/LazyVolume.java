package org.warpline.internal.postprocess.transform;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.warpline.internal.numerics.Region;
import org.warpline.internal.numerics.Shape;
import org.warpline.internal.numerics.Workers;
import org.warpline.internal.volume.Scratch;
import org.warpline.internal.volume.Volume;
import org.warpline.internal.volume.VolumeHeader;
import org.warpline.internal.volume.VolumeSink;
import org.warpline.internal.volume.VolumeSource;

/** A volume that is computed row by row as it is read, and so takes no memory. */
public final class LazyVolume implements VolumeSource {
  private static final int MOST_PLANES_PER_ITEM = 8;
  private static final int MOST_COMPONENTS_AT_ONCE = 16;

  /** A reader for one thread. It is quickest on rows in their order. */
  @FunctionalInterface
  public interface Rows {
    /** Puts the row into an array of its length. */
    void read(int component, int y, int z, float[] into);
  }

  private final VolumeHeader header;
  private final Supplier<Rows> readers;
  private final Queue<Rows> idle = new ConcurrentLinkedQueue<>();

  public LazyVolume(VolumeHeader header, Supplier<Rows> readers) {
    this.header = header;
    this.readers = readers;
  }

  public static LazyVolume of(Volume volume) {
    int nx = volume.shape().nx();
    Rows rows = (c, y, z, into) -> volume.readRun(c, volume.index(0, y, z), into, 0, nx);
    return new LazyVolume(volume.header(), () -> rows);
  }

  public Rows rows() {
    return readers.get();
  }

  @Override
  public VolumeHeader header() {
    return header;
  }

  @Override
  public void read(int component, Region region, float[] into) {
    Rows rows = borrow();
    float[] row = new float[grid().shape().nx()];
    for (int z = 0; z < region.nz(); z++) {
      for (int y = 0; y < region.ny(); y++) {
        rows.read(component, region.y0() + y, region.z0() + z, row);
        System.arraycopy(row, region.x0(), into, (z * region.ny() + y) * region.nx(), region.nx());
      }
    }
    idle.add(rows);
  }

  /** Computes it once and keeps it. The caller closes the result. */
  public Volume store(Scratch scratch, Workers workers) {
    Volume stored = scratch.volume(header);
    drainInto(stored.view(), workers);
    return stored;
  }

  /** Computes it into a sink, plane by plane, and closes the sink. */
  public void drainInto(VolumeSink sink, Workers workers) {
    int planes = grid().shape().nz();
    int perItem = Math.clamp(planes / (4L * workers.threads()), 1, MOST_PLANES_PER_ITEM);
    int items = Math.ceilDiv(planes, perItem);
    Queue<float[][]> buffers = new ConcurrentLinkedQueue<>();
    try (sink) {
      workers.forEach(
          items * Math.ceilDiv(header.components(), MOST_COMPONENTS_AT_ONCE),
          (_, item) -> {
            float[][] spare = buffers.poll();
            float[][] buffer = spare != null ? spare : newPlanes();
            Rows rows = borrow();
            int first = item % items * perItem;
            for (int z = first; z < Math.min(planes, first + perItem); z++) {
              drainPlane(rows, item / items * MOST_COMPONENTS_AT_ONCE, z, buffer, sink);
            }
            idle.add(rows);
            buffers.add(buffer);
          });
    }
    idle.clear();
  }

  private float[][] newPlanes() {
    int components = Math.min(header.components(), MOST_COMPONENTS_AT_ONCE);
    return new float[components][grid().shape().nx() * grid().shape().ny()];
  }

  /** The components of a row are read together, since they often share work. */
  private void drainPlane(Rows rows, int firstComponent, int z, float[][] planes, VolumeSink sink) {
    Shape shape = grid().shape();
    int count = Math.min(planes.length, header.components() - firstComponent);
    float[] row = new float[shape.nx()];
    for (int y = 0; y < shape.ny(); y++) {
      for (int c = 0; c < count; c++) {
        rows.read(firstComponent + c, y, z, row);
        System.arraycopy(row, 0, planes[c], y * row.length, row.length);
      }
    }
    for (int c = 0; c < count; c++) {
      sink.write(firstComponent + c, Region.slab(shape, z, 1), planes[c]);
    }
  }

  private Rows borrow() {
    Rows rows = idle.poll();
    return rows != null ? rows : rows();
  }

  @Override
  public void close() {
    idle.clear();
  }
}

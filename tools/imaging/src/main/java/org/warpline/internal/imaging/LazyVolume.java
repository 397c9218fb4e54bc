package org.warpline.internal.imaging;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;

/** A volume that is computed row by row as it is read, and so takes no memory. */
public final class LazyVolume implements VolumeSource {
  /** A reader for one thread. It is quickest on rows in their order. */
  @FunctionalInterface
  public interface Rows {
    /** Puts the row into an array of its length. */
    void read(int component, int y, int z, float[] into);
  }

  private final VolumeHeader header;
  private final Supplier<Rows> readers;

  public LazyVolume(VolumeHeader header, Supplier<Rows> readers) {
    this.header = header;
    this.readers = readers;
  }

  public static LazyVolume of(Volume volume) {
    int nx = volume.shape().nx();
    Rows rows = (c, y, z, into) -> volume.readRun(c, volume.index(0, y, z), into, 0, nx);
    return new LazyVolume(volume.header(), () -> rows);
  }

  /** A reader for the calling thread. */
  public Rows rows() {
    return readers.get();
  }

  @Override
  public VolumeHeader header() {
    return header;
  }

  @Override
  public void read(int component, Region region, float[] into) {
    Rows rows = rows();
    float[] row = new float[grid().shape().nx()];
    for (int z = 0; z < region.nz(); z++) {
      for (int y = 0; y < region.ny(); y++) {
        rows.read(component, region.y0() + y, region.z0() + z, row);
        System.arraycopy(row, region.x0(), into, (z * region.ny() + y) * region.nx(), region.nx());
      }
    }
  }

  /** Computes it once and keeps it. The caller closes the result. */
  public Volume store(Scratch scratch, Workers workers) {
    Volume stored = scratch.volume(header);
    drainInto(stored.view(), workers);
    return stored;
  }

  /** Computes it into a sink, and closes the sink. */
  public void drainInto(VolumeSink sink, Workers workers) {
    try (Pass pass = new Pass(grid().shape())) {
      pass.add(this, sink);
      pass.run(workers);
    }
  }

  /** The same values, but readers in one thread that ask for the same row compute it only once. */
  public LazyVolume shared() {
    Map<Thread, Rows> byThread = new ConcurrentHashMap<>();
    return new LazyVolume(
        header, () -> byThread.computeIfAbsent(Thread.currentThread(), _ -> new LatestRow(this)));
  }

  @Override
  public void close() {}
}

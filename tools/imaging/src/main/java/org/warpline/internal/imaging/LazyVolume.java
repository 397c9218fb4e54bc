package org.warpline.internal.imaging;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;

/** A volume that is computed row by row as it is read, and so takes no memory. */
public final class LazyVolume implements VolumeSource {
  private final VolumeHeader header;
  private final Supplier<Rows> readers;

  public LazyVolume(VolumeHeader header, Supplier<Rows> readers) {
    this.header = header;
    this.readers = readers;
  }

  public static LazyVolume of(VolumeSource source) {
    return new LazyVolume(source.header(), source::rows);
  }

  @Override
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

  /** The same volume, with each row changed in place as it is read. */
  public LazyVolume changed(Consumer<float[]> change) {
    return new LazyVolume(
        header,
        () -> {
          Rows rows = rows();
          return (component, y, z, into) -> {
            rows.read(component, y, z, into);
            change.accept(into);
          };
        });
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
}

package org.warpline.internal.imaging;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;

/**
 * One sweep over a grid that computes several lazy volumes into their sinks. It reads a row of all
 * of them before the next row, so that they can share work. Closing it closes the sinks.
 */
public final class Pass implements AutoCloseable {
  private static final int MAX_PLANES_PER_ITEM = 8;

  /** A long series takes several sweeps, which bounds the planes that a thread holds. */
  private static final int MAX_PLANES_AT_ONCE = 16;

  /** One component of one of the volumes. */
  private record Lane(int volume, int component, List<VolumeSink> sinks) {}

  private final Shape shape;
  private final List<LazyVolume> volumes = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final List<VolumeSink> open = new ArrayList<>();

  public Pass(Shape shape) {
    this.shape = shape;
  }

  public void add(LazyVolume volume, VolumeSink... sinks) {
    open.addAll(List.of(sinks));
    for (int component = 0; component < volume.header().components(); component++) {
      lanes.add(new Lane(volumes.size(), component, List.of(sinks)));
    }
    volumes.add(volume);
  }

  public void run(Workers workers) {
    int perItem = Math.clamp(shape.nz() / (4L * workers.threads()), 1, MAX_PLANES_PER_ITEM);
    Sweeper[] sweepers = new Sweeper[workers.threads()];
    int items = Math.ceilDiv(shape.nz(), perItem);
    workers.forEach(
        items * Math.ceilDiv(lanes.size(), MAX_PLANES_AT_ONCE),
        (worker, item) -> {
          if (sweepers[worker] == null) {
            sweepers[worker] = new Sweeper();
          }
          int firstLane = item / items * MAX_PLANES_AT_ONCE;
          int endLane = Math.min(lanes.size(), firstLane + MAX_PLANES_AT_ONCE);
          Lane[] group = lanes.subList(firstLane, endLane).toArray(Lane[]::new);
          int first = item % items * perItem;
          for (int z = first; z < Math.min(shape.nz(), first + perItem); z++) {
            sweepers[worker].sweep(group, z);
          }
        });
    // Completing a compressed file copies it, which is worth doing side by side.
    workers.forEach(open.size(), (_, sink) -> open.get(sink).close());
    open.clear();
  }

  /** After a failure: lets go of every sink, even if one of them objects. */
  @Override
  public void close() {
    if (!open.isEmpty()) {
      try (VolumeSink _ = open.removeLast()) {
        close();
      }
    }
  }

  /** The readers and buffers of one thread. */
  private final class Sweeper {
    private final VolumeSource.Rows[] readers =
        volumes.stream().map(LazyVolume::rows).toArray(VolumeSource.Rows[]::new);
    private final float[] row = new float[shape.nx()];
    private final float[][] planes =
        new float[Math.min(lanes.size(), MAX_PLANES_AT_ONCE)][shape.nx() * shape.ny()];

    void sweep(Lane[] group, int z) {
      for (int y = 0; y < shape.ny(); y++) {
        for (int i = 0; i < group.length; i++) {
          readers[group[i].volume].read(group[i].component, y, z, row);
          System.arraycopy(row, 0, planes[i], y * row.length, row.length);
        }
      }
      for (int i = 0; i < group.length; i++) {
        for (VolumeSink sink : group[i].sinks) {
          sink.write(group[i].component, Region.slab(shape, z, 1), planes[i]);
        }
      }
    }
  }
}

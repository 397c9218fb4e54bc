package org.warpline.internal.imaging;

import java.util.List;
import org.warpline.internal.core.Region;

/** Voxels that any number of threads can write, each to regions of its own, in any order. */
public interface VolumeSink extends AutoCloseable {
  /** Copies the start of {@code from} to a region of one component, x fastest. */
  void write(int component, Region region, float[] from);

  /** The same for the first components together, which a file may take in one write. */
  default void write(Region region, List<float[]> components) {
    for (int component = 0; component < components.size(); component++) {
      write(component, region, components.get(component));
    }
  }

  @Override
  void close();
}

package org.warpline.internal.imaging;

import java.util.Arrays;
import org.warpline.internal.core.Grid;

/**
 * A label image. A float cannot hold every id, so the voxels are indices into the list of ids.
 * Index 0 is always the background, id 0, whether or not a voxel has it; the other ids ascend.
 */
public final class LabelVolume implements AutoCloseable {
  private final Volume indices;
  private final long[] ids;

  public LabelVolume(Volume indices, long[] ids) {
    this.indices = indices;
    this.ids = ids.clone();
  }

  public Grid grid() {
    return indices.grid();
  }

  /** The index of each voxel, to be sampled by nearest neighbour. */
  public Volume indices() {
    return indices;
  }

  public long[] ids() {
    return ids.clone();
  }

  /** The number of ids, with the background. */
  public int count() {
    return ids.length;
  }

  public long id(int index) {
    return ids[index];
  }

  /** The index of an id, or -1 if no voxel has it. */
  public int indexOf(long id) {
    return id == 0 ? 0 : Math.max(-1, Arrays.binarySearch(ids, 1, ids.length, id));
  }

  @Override
  public void close() {
    indices.close();
  }
}

package org.warpline.internal.imaging.sample;

/** How a volume continues beyond its faces. */
public enum Boundary {
  /** The outer voxels repeat. */
  REPEAT,
  /** Every voxel beyond is zero, so values fall to zero within the kernel's reach. */
  ZERO,
  PERIODIC;

  /** The voxel of an axis that stands for any index, or -1 for a zero. */
  public int index(int index, int length) {
    if (index >= 0 && index < length) {
      return index;
    }
    return switch (this) {
      case REPEAT -> index < 0 ? 0 : length - 1;
      case ZERO -> -1;
      case PERIODIC -> Math.floorMod(index, length);
    };
  }
}

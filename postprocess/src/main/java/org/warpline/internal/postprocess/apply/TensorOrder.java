package org.warpline.internal.postprocess.apply;

import java.util.List;

/** How a tool stores the six numbers of a tensor, and in which frame. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
enum TensorOrder {
  /** xx, yx, yy, zx, zy, zz, as intent 1005 prescribes. */
  NIFTI(Frame.VOXEL, 0, 3, 4, 6, 7, 8),
  /** xx, xy, xz, yy, yz, zz. */
  FSL(Frame.FSL, 0, 1, 2, 4, 5, 8),
  /** xx, yy, zz, xy, xz, yz. */
  MRTRIX(Frame.RAS, 0, 4, 8, 1, 2, 5);

  final Frame frame;

  /** 3 row + column of each. */
  final List<Integer> entries;

  TensorOrder(Frame frame, Integer... entries) {
    this.frame = frame;
    this.entries = List.of(entries);
  }
}

package org.warpline.internal.postprocess.apply;

import java.util.List;

/** How a tool stores the six numbers of a tensor, and in which frame. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
enum TensorOrder {
  /** xx, yx, yy, zx, zy, zz, as intent 1005 prescribes. */
  NIFTI(ComponentFrame.VOXEL, 0, 3, 4, 6, 7, 8),
  /** xx, xy, xz, yy, yz, zz. */
  FSL(ComponentFrame.FSL, 0, 1, 2, 4, 5, 8),
  /** xx, yy, zz, xy, xz, yz. */
  MRTRIX(ComponentFrame.RAS, 0, 4, 8, 1, 2, 5);

  final ComponentFrame frame;

  /** 3 row + column of each. */
  final List<Integer> entries;

  TensorOrder(ComponentFrame frame, Integer... entries) {
    this.frame = frame;
    this.entries = List.of(entries);
  }
}

package org.warpline.internal.phantom;

/** A body as a function of RAS millimetres, within 80 mm of the origin. */
interface Anatomy {
  /** Paints the tissues at a point, the outermost first. */
  void paint(double x, double y, double z, Voxel voxel);
}

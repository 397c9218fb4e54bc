package org.warpline.internal.phantom;

/** Fat, muscle and bone, with no labels: the scan that does not belong in a study of brains. */
final class Knee implements Anatomy {
  private static final double FAT = 1;
  private static final double MUSCLE = 0.35;
  private static final double BONE = 0.06;
  private static final double MARROW = 0.9;

  private static final Ellipsoid LEG = new Ellipsoid(0, 0, 0, 56, 60, 220);
  private static final Ellipsoid CONDYLE = new Ellipsoid(17, 4, 18, 17, 27, 19);
  private static final Ellipsoid FEMUR = new Ellipsoid(0, 10, 70, 17, 17, 60);
  private static final Ellipsoid PLATEAU = new Ellipsoid(0, 4, -17, 34, 25, 12);
  private static final Ellipsoid TIBIA = new Ellipsoid(0, 9, -62, 16, 16, 52);
  private static final Ellipsoid PATELLA = new Ellipsoid(0, 42, 26, 17, 8, 17);

  @Override
  public void paint(double x, double y, double z, Voxel voxel) {
    double scanned = 74 - Math.abs(z);
    double leg = LEG.depthMm(x, y, z);
    double femur = Ellipsoid.union(CONDYLE.depthMm(Math.abs(x), y, z), FEMUR.depthMm(x, y, z), 14);
    double tibia = Ellipsoid.union(PLATEAU.depthMm(x, y, z), TIBIA.depthMm(x, y, z), 14);
    double bone = Math.max(PATELLA.depthMm(x, y, z), Math.max(femur, tibia));
    voxel.paint(leg, FAT, 0);
    voxel.paint(leg - 9, MUSCLE, 0);
    voxel.paint(bone, BONE, 0);
    voxel.paint(bone - 3.5, MARROW, 0);
    voxel.paint(-scanned, 0, 0);
  }
}

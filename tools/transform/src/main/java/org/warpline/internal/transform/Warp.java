package org.warpline.internal.transform;

import java.util.Arrays;
import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeHeader;

/** A map as its warp file holds it: a rounded displacement for each voxel of a grid. */
public final class Warp implements Transform {
  /** Rounding lets the file compress, and moves a derivative by 1/256 at most. */
  private static final int STEPS_PER_VOXEL = 256;

  private final LatticeMap map;
  private final Grid grid;
  private final double stepMm;

  /** The lattice must be parallel to the grid. */
  public Warp(LatticeMap map, Grid grid) {
    this.map = map;
    this.grid = grid;
    double finestMm = Math.min(grid.spacingMm(0), Math.min(grid.spacingMm(1), grid.spacingMm(2)));
    double mappedMm = finestMm * StrictMath.cbrt(Math.abs(map.affine().determinant()));
    this.stepMm = Math.scalb(1.0, Math.getExponent(mappedMm * Math.sqrt(2))) / STEPS_PER_VOXEL;
  }

  /** An affine map alone. */
  public static Warp of(Affine affine, Grid grid, Scratch scratch) {
    return new Warp(LatticeMap.of(affine, grid, scratch), grid);
  }

  public static VolumeHeader header(Grid grid) {
    return new VolumeHeader(grid, 3, "displacement", "mm", Map.of());
  }

  public Grid grid() {
    return grid;
  }

  /** The affine part of the map. */
  public Affine affine() {
    return map.affine();
  }

  /** The power of two that every displacement is a multiple of. */
  public double stepMm() {
    return stepMm;
  }

  /** Three components in RAS millimetres: the voxel at p matches the point p + d(p). */
  public LazyVolume displacement() {
    Taps[] taps = {new Taps(map, grid, 0), new Taps(map, grid, 1), new Taps(map, grid, 2)};
    return new LazyVolume(
        header(grid),
        () -> {
          Upsampler[] components = new Upsampler[3];
          Arrays.setAll(components, c -> new Upsampler(map, grid, taps, c, stepMm));
          return (component, y, z, into) -> components[component].read(y, z, into);
        });
  }

  /** The same map at any point within the grid, without the rounding. */
  @Override
  public void map(double[] x, double[] y, double[] z, int count) {
    map.map(x, y, z, count);
  }

  LatticeMap lattice() {
    return map;
  }
}

package org.warpline.internal.transform;

import java.util.Arrays;
import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Boundary;

/** A map as its warp file holds it: a rounded displacement for each voxel of a grid. */
public final class Warp implements Transform {
  /** Rounding lets the file compress, and moves a derivative by 1/256 at most. */
  private static final int STEPS_PER_VOXEL = 256;

  private final DisplacementField map;
  private final Grid grid;
  private final double stepMm;

  /** The lattice must be parallel to the grid. */
  Warp(DisplacementField map, Grid grid) {
    this.map = map;
    this.grid = grid;
    double finestMm = Math.min(grid.spacingMm(0), Math.min(grid.spacingMm(1), grid.spacingMm(2)));
    double mappedMm = finestMm * StrictMath.cbrt(Math.abs(map.affinePart().determinant()));
    this.stepMm = Math.scalb(1.0, Math.getExponent(mappedMm * Math.sqrt(2))) / STEPS_PER_VOXEL;
  }

  /** An affine map alone. */
  public static Warp of(Affine affine, Grid grid, Scratch scratch) {
    Grid oneNode = new Grid(new Shape(1, 1, 1), grid.voxelToWorld());
    return new Warp(
        DisplacementField.cubic(affine, scratch.volume(header(oneNode)), Boundary.ZERO), grid);
  }

  public static VolumeHeader header(Grid grid) {
    return new VolumeHeader(grid, 3, "displacement", "mm", Map.of());
  }

  public Grid grid() {
    return grid;
  }

  /** The same map on other voxels within the grid. Each of their axes must run along the grid's. */
  public Warp on(Grid parallel) {
    return new Warp(map, parallel);
  }

  /**
   * A warp on any grid that agrees with this one at that grid's voxels, and is cubic between them.
   */
  public Warp sampledAt(Grid nodes, Scratch scratch, Workers workers) {
    Volume values = MappedRows.of(map, affine(), nodes).store(scratch, workers);
    return new Warp(DisplacementField.cubic(affine(), values, Boundary.ZERO), nodes);
  }

  /** The affine part of the map. */
  public Affine affine() {
    return map.affinePart();
  }

  /** The power of two that every displacement is a multiple of. */
  public double stepMm() {
    return stepMm;
  }

  /** Three components in RAS millimetres: the voxel at p matches the point p + d(p). */
  public LazyVolume displacement() {
    Upsampler.Taps[] taps = new Upsampler.Taps[3];
    Arrays.setAll(taps, axis -> new Upsampler.Taps(map, grid, axis));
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

  DisplacementField lattice() {
    return map;
  }
}

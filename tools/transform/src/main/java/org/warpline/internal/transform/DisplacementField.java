package org.warpline.internal.transform;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Boundary;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;

/** The map p → affine(p) + d(p), where d is given in millimetres at the nodes of a lattice. */
public final class DisplacementField implements Transform, AutoCloseable {
  private static final int EXP_STEPS = 4;

  private final Affine affine;
  private final Affine affinePart;
  private final Volume nodes;
  private final Boundary boundary;
  private final Affine worldToNode;
  private final Sampler sampler;

  /** Of the affine part that d holds, in millimetres per node. */
  private final Affine slopeOfD;

  private DisplacementField(
      Affine affine, Affine affinePart, Volume nodes, Interpolation kernel, Boundary boundary) {
    this.affine = affine;
    this.affinePart = affinePart;
    this.nodes = nodes;
    this.boundary = boundary;
    this.worldToNode = nodes.grid().voxelToWorld().inverse();
    this.sampler = new Sampler(nodes, kernel, boundary);
    this.slopeOfD = affinePart.plus(-1, affine).after(nodes.grid().voxelToWorld());
  }

  /** With d Catmull-Rom between its nodes, and periodic or zero beyond them. */
  static DisplacementField cubic(Affine affine, Volume nodes, Boundary boundary) {
    return new DisplacementField(affine, affine, nodes, Interpolation.CUBIC, boundary);
  }

  /**
   * The map p + d(p) of a warp file, linear between its voxels. Beyond them it goes on from the
   * nearest face, with the slope of the affine part that d holds.
   */
  public static DisplacementField ofWarp(Volume warp, Affine affinePart) {
    return new DisplacementField(
        Affine.IDENTITY, affinePart, warp, Interpolation.LINEAR, Boundary.REPEAT);
  }

  /** The same, with the affine part that fits the corners of the grid best. */
  public static DisplacementField ofWarp(Volume warp) {
    double[] rows = warp.grid().voxelToWorld().toArray();
    Shape shape = warp.shape();
    int[] last = {shape.nx() - 1, shape.ny() - 1, shape.nz() - 1};
    for (int corner = 0; corner < 8; corner++) {
      int[] side = {corner & 1, corner >> 1 & 1, corner >> 2};
      for (int c = 0; c < 3; c++) {
        double d = warp.get(c, side[0] * last[0], side[1] * last[1], side[2] * last[2]);
        rows[4 * c + 3] += d / 8;
        for (int axis = 0; axis < 3; axis++) {
          double slope = d * (2 * side[axis] - 1) / (4 * Math.max(1, last[axis]));
          rows[4 * c + axis] += slope;
          rows[4 * c + 3] -= slope * last[axis] / 2;
        }
      }
    }
    Affine fitted = new Affine(rows).after(warp.grid().voxelToWorld().inverse());
    return ofWarp(warp, Limits.isInvertible(fitted) ? fitted : Affine.IDENTITY);
  }

  /** The same nodes, read linearly: quicker, and not smooth. */
  public DisplacementField linear() {
    return new DisplacementField(affine, affinePart, nodes, Interpolation.LINEAR, boundary);
  }

  /** Another map with this affine part, sampled on this lattice. The caller closes it. */
  public DisplacementField sampleOf(Transform other, Scratch scratch, Workers workers) {
    return cubic(
        affine, MappedRows.of(other, affine, nodes.grid()).store(scratch, workers), boundary);
  }

  /** exp(d): the flow for unit time along d as a stationary velocity, by the midpoint rule. */
  public Transform exp() {
    return (x, y, z, count) -> {
      double[] v = new double[3];
      double dt = 1.0 / EXP_STEPS;
      for (int i = 0; i < count; i++) {
        for (int step = 0; step < EXP_STEPS; step++) {
          vectorAt(x[i], y[i], z[i], v);
          vectorAt(x[i] + dt / 2 * v[0], y[i] + dt / 2 * v[1], z[i] + dt / 2 * v[2], v);
          x[i] += dt * v[0];
          y[i] += dt * v[1];
          z[i] += dt * v[2];
        }
      }
    };
  }

  /** The inverse, found point by point. Counts the points at which it was not found. */
  public Transform inverse(LongAdder misses) {
    return Inverter.inverse(this, misses);
  }

  /** The same map within its grid. Beyond it points stay where they are, as in ITK. */
  public Transform withinGrid() {
    GridBounds bounds = new GridBounds(nodes.grid());
    return new Transform() {
      @Override
      public void map(double[] x, double[] y, double[] z, int count) {
        mapWithin(bounds, x, y, z, count);
      }

      @Override
      public LazyVolume displacementOn(Grid grid) {
        return isWarpOn(grid) ? LazyVolume.of(nodes) : Transform.super.displacementOn(grid);
      }
    };
  }

  @Override
  public void map(double[] x, double[] y, double[] z, int count) {
    mapWithin(null, x, y, z, count);
  }

  private void mapWithin(
      @Nullable GridBounds bounds, double[] x, double[] y, double[] z, int count) {
    double[] image = new double[3];
    for (int i = 0; i < count; i++) {
      if (bounds == null || bounds.contains(x[i], y[i], z[i])) {
        at(x[i], y[i], z[i], bounds == null, image);
        x[i] = image[0];
        y[i] = image[1];
        z[i] = image[2];
      }
    }
  }

  @Override
  public LazyVolume displacementOn(Grid grid) {
    return isWarpOn(grid) ? LazyVolume.of(nodes) : Transform.super.displacementOn(grid);
  }

  private boolean isWarpOn(Grid grid) {
    return boundary == Boundary.REPEAT && grid.matches(nodes.grid());
  }

  /** The image of one point. A warp file's map is level beyond its faces unless {@code sloped}. */
  void at(double x, double y, double z, boolean sloped, double[] into) {
    vectorAt(x, y, z, into);
    for (int c = 0; c < 3; c++) {
      into[c] += affine.coordinate(c, x, y, z);
    }
    for (int axis = 0; axis < 3 && sloped && boundary == Boundary.REPEAT; axis++) {
      double node = worldToNode.coordinate(axis, x, y, z);
      double beyond = node < 0 ? node : Math.max(0, node - (nodes.shape().along(axis) - 1));
      for (int c = 0; c < 3 && beyond != 0; c++) {
        into[c] += beyond * slopeOfD.get(c, axis);
      }
    }
  }

  private void vectorAt(double x, double y, double z, double[] into) {
    sampler.at(
        worldToNode.coordinate(0, x, y, z),
        worldToNode.coordinate(1, x, y, z),
        worldToNode.coordinate(2, x, y, z),
        into);
  }

  /** The affine map that this one is near. */
  public Affine affinePart() {
    return affinePart;
  }

  Volume nodes() {
    return nodes;
  }

  Boundary boundary() {
    return boundary;
  }

  /** From the voxels of a grid to nodes. */
  Affine nodesOf(Grid grid) {
    return worldToNode.after(grid.voxelToWorld());
  }

  @Override
  public void close() {
    nodes.close();
  }
}

package org.warpline.internal.postprocess.cohort.template;

import java.util.function.Consumer;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;

/** A velocity or a displacement on the solver's box. Points and vectors are in its voxels. */
record BoxField(Volume vectors) implements AutoCloseable {
  private static final int FLOW_STEPS = 4;

  /** The displacement of each box point under a map. */
  static BoxField of(Consumer<float[][]> map, VolumeHeader box, Scratch scratch, Workers workers) {
    Volume vectors = scratch.volume(box);
    Shape shape = vectors.shape();
    workers.forEach(
        shape.nz(),
        (worker, z) -> {
          float[][] points = new float[3][shape.nx() * shape.ny()];
          Points.ofPlane(shape, z, Affine.IDENTITY, points);
          float[][] start = Points.copy(points);
          map.accept(points);
          for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < start[axis].length; i++) {
              points[axis][i] -= start[axis][i];
            }
            vectors.write(axis, Region.slab(shape, z, 1), points[axis]);
          }
        });
    return new BoxField(vectors);
  }

  /** Moves points by this displacement. */
  void displace(float[][] points, Interpolation interpolation) {
    add(1, points, points, interpolation);
  }

  /** Carries points along this velocity for unit time, by the midpoint rule. */
  void flow(float[][] points) {
    for (int step = 0; step < FLOW_STEPS; step++) {
      float[][] midway = Points.copy(points);
      add(0.5f / FLOW_STEPS, points, midway, Interpolation.LINEAR);
      add(1f / FLOW_STEPS, midway, points, Interpolation.LINEAR);
    }
  }

  /** Adds a multiple of the vectors at some points to other points. */
  private void add(float scale, float[][] where, float[][] points, Interpolation interpolation) {
    float[][] at = Points.copy(where);
    if (!Handover.BOUNDARY_ZERO.equals(vectors.header().attributes().get(Handover.BOUNDARY))) {
      for (int axis = 0; axis < 3; axis++) {
        int period = vectors.shape().along(axis);
        for (int i = 0; i < at[axis].length; i++) {
          at[axis][i] -= period * (float) Math.floor((at[axis][i] + 0.5) / period);
        }
      }
    }
    float[] values = new float[at[0].length];
    for (int axis = 0; axis < 3; axis++) {
      new Sampler(vectors, axis, interpolation, 0)
          .sample(at[0], at[1], at[2], values.length, values, 0);
      for (int i = 0; i < values.length; i++) {
        points[axis][i] += scale * values[i];
      }
    }
  }

  @Override
  public void close() {
    vectors.close();
  }
}

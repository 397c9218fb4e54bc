package org.warpline.internal.solver.map;

import java.util.Arrays;
import java.util.Optional;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;

/** The voxels at each end of each axis that hold no anatomy, where a velocity may fade to zero. */
public record Padding(int x, int y, int z) {
  /** The fraction of the padding, next to the anatomy, where the velocity is left as it is. */
  private static final double UNTOUCHED = 0.2;

  /** None unless the header asks for maps that are the identity outside the box. */
  public static Optional<Padding> of(VolumeHeader header) {
    String voxels = header.attributes().getOrDefault(Handover.PADDING, "");
    if (!Handover.BOUNDARY_ZERO.equals(header.attributes().get(Handover.BOUNDARY))
        || !voxels.matches("([1-9][0-9]{0,5},){2}[1-9][0-9]{0,5}")) {
      return Optional.empty();
    }
    int[] each = Arrays.stream(voxels.split(",", -1)).mapToInt(Integer::parseInt).toArray();
    return Optional.of(new Padding(each[0], each[1], each[2]));
  }

  public void fade(VectorField velocity) {
    Domain domain = velocity.x().domain();
    double[] alongX = ramp(domain.shape().nx(), x);
    double[] alongY = ramp(domain.shape().ny(), y);
    double[] alongZ = ramp(domain.shape().nz(), z);
    try (Field window = Field.of(domain, (i, j, k) -> alongX[i] * alongY[j] * alongZ[k])) {
      for (int axis = 0; axis < 3; axis++) {
        velocity.get(axis).multiplyBy(window);
      }
    }
  }

  /** Zero on the faces, rising smoothly to 1. */
  private static double[] ramp(int length, int padding) {
    double[] ramp = new double[length];
    for (int i = 0; i < length; i++) {
      double t = Math.min(1, Math.min(i, length - 1 - i) / ((1 - UNTOUCHED) * padding));
      ramp[i] = t * t * (3 - 2 * t);
    }
    return ramp;
  }
}

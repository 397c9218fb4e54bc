package org.warpline.internal.transform;

import java.util.function.UnaryOperator;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;

/** Volumes from formulas. */
public final class Fields {
  static final Affine AFFINE =
      Affine.translation(-4, 3, 1)
          .after(Rotations.about(-0.05, 0.1, 0.15))
          .after(new Affine(1.08, 0.03, 0, 0, 0, 0.95, 0, 0, 0, 0, 1.04, 0));

  private Fields() {}

  /** Fills a volume with a formula of its voxels' positions. */
  public static Volume fill(Volume volume, UnaryOperator<double[]> formula) {
    Shape shape = volume.shape();
    for (int i = 0; i < shape.voxels(); i++) {
      int y = i / shape.nx() % shape.ny();
      int z = i / shape.nx() / shape.ny();
      double[] found = formula.apply(volume.grid().voxelToWorld().apply(i % shape.nx(), y, z));
      for (int c = 0; c < found.length; c++) {
        volume.writeRun(c, i, new float[] {(float) found[c]}, 0, 1);
      }
    }
    return volume;
  }

  public static float[] values(VolumeSource source, int component) {
    Region whole = Region.whole(source.grid().shape());
    float[] values = new float[whole.voxels()];
    source.read(component, whole, values);
    return values;
  }
}

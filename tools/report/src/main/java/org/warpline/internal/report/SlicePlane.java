package org.warpline.internal.report;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.transform.Transform;

/**
 * A square cut through world space, whatever the grids' axes. The subject's left is on the left.
 * Its pixels come top row first.
 *
 * @param centre in RAS millimetres
 */
public record SlicePlane(View view, double[] centre, double sideMm, int pixels) {
  private static final int MESH_LINES = 32;
  private static final int MESH_SEGMENTS = 160;
  private static final int MESH_UNITS = 2000;

  /** Which world axes run to the right and upwards. */
  public enum View {
    AXIAL("Axial", 0, 1),
    CORONAL("Coronal", 0, 2),
    SAGITTAL("Sagittal", 1, 2);

    final String title;
    final int rightAxis;
    final int upAxis;
    final int normalAxis;

    View(String title, int rightAxis, int upAxis) {
      this.title = title;
      this.rightAxis = rightAxis;
      this.upAxis = upAxis;
      this.normalAxis = 3 - rightAxis - upAxis;
    }

    /** The letters of the left, right, top and bottom side. */
    char[] sides() {
      return new char[] {
        "LPI".charAt(rightAxis), "RAS".charAt(rightAxis), "RAS".charAt(upAxis), "LPI".charAt(upAxis)
      };
    }
  }

  /** The same cut at another resolution. */
  public SlicePlane withPixels(int count) {
    return new SlicePlane(view, centre, sideMm, count);
  }

  /** The parallel cut through a point. */
  public SlicePlane through(double[] pointMm) {
    double[] moved = centre.clone();
    moved[view.normalAxis] = pointMm[view.normalAxis];
    return new SlicePlane(view, moved, sideMm, pixels);
  }

  /** Such as "z = 12 mm". */
  String position() {
    String mm = Page.decimals(centre[view.normalAxis], sideMm < 50 ? 1 : 0);
    return "xyz".charAt(view.normalAxis) + " = " + mm + " mm";
  }

  /** A volume's values where an affine map takes the pixels. */
  public float[] sample(Volume volume, Affine map, Interpolation kind, float background) {
    Affine toVoxel = volume.grid().voxelToWorld().inverse().after(map).after(grid().voxelToWorld());
    Sampler sampler = new Sampler(volume, 0, kind, background);
    float[] values = new float[pixels * pixels];
    for (int y = 0; y < pixels; y++) {
      sampler.sampleRow(toVoxel, y, 0, pixels, values, y * pixels);
    }
    return values;
  }

  /** The pixels of a volume on the {@link #grid}. */
  public float[] read(VolumeSource volume) {
    float[] values = new float[pixels * pixels];
    volume.read(0, Region.slab(volume.grid().shape(), 0, 1), values);
    return values;
  }

  /** Straight lines as a map bends them, projected back onto the plane, as the data of a path. */
  public String deformedGrid(Transform map) {
    Affine toWorld = withPixels(MESH_UNITS).grid().voxelToWorld();
    Transform inPlane = Transform.of(toWorld).then(map).then(Transform.of(toWorld.inverse()));
    StringBuilder path = new StringBuilder();
    for (int line = 0; line < 2 * MESH_LINES; line++) {
      double[][] xyz = new double[3][MESH_SEGMENTS + 1];
      int along = line / MESH_LINES;
      for (int i = 0; i <= MESH_SEGMENTS; i++) {
        xyz[along][i] = MESH_UNITS * i / (double) MESH_SEGMENTS;
        xyz[1 - along][i] = MESH_UNITS * (line % MESH_LINES + 0.5) / MESH_LINES;
      }
      inPlane.map(xyz[0], xyz[1], xyz[2], MESH_SEGMENTS + 1);
      for (int i = 0; i <= MESH_SEGMENTS; i++) {
        path.append(i == 0 ? 'M' : ' ').append(Math.round(xyz[0][i]));
        path.append(' ').append(Math.round(xyz[1][i]));
      }
    }
    return path.toString();
  }

  /** The pixels, and a second slice close behind them for derivatives. */
  public Grid grid() {
    double stepMm = sideMm / pixels;
    double[] steps = new double[12];
    steps[4 * view.rightAxis] = stepMm;
    steps[4 * view.upAxis + 1] = -stepMm;
    steps[4 * view.normalAxis + 2] = stepMm / 4;
    double first = -(pixels - 1) / 2.0;
    Affine aboutCentre = new Affine(steps).after(Affine.translation(first, first, 0));
    return new Grid(
        new Shape(pixels, pixels, 2),
        Affine.translation(centre[0], centre[1], centre[2]).after(aboutCentre));
  }
}

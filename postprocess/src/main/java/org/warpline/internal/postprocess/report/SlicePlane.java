package org.warpline.internal.postprocess.report;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Html;
import org.warpline.internal.report.Png;
import org.warpline.internal.transform.Transform;

/**
 * A square cut through world space, whatever the grids' axes. The subject's left is on the left.
 *
 * @param centre in RAS millimetres
 */
@SuppressWarnings("ArrayRecordComponent") // a point, never compared
public record SlicePlane(View view, double[] centre, double sideMm, int pixels) {
  /** Which world axes run to the right and upwards, and the letters of the four sides. */
  public enum View {
    AXIAL("Axial", 0, 1, "LRAP"),
    CORONAL("Coronal", 0, 2, "LRSI"),
    SAGITTAL("Sagittal", 1, 2, "PASI");

    private final String title;
    private final int rightAxis;
    private final int upAxis;
    private final String sides;

    View(String title, int rightAxis, int upAxis, String sides) {
      this.title = title;
      this.rightAxis = rightAxis;
      this.upAxis = upAxis;
      this.sides = sides;
    }

    int normalAxis() {
      return 3 - rightAxis - upAxis;
    }
  }

  /** The same cut at another resolution. */
  public SlicePlane withPixels(int count) {
    return new SlicePlane(view, centre, sideMm, count);
  }

  /** The point at shares of the side from the left and from the top. */
  public double[] point(double across, double down) {
    double[] point = centre.clone();
    point[view.rightAxis] += (across - 0.5) * sideMm;
    point[view.upAxis] -= (down - 0.5) * sideMm;
    return point;
  }

  /** The reverse of {@link #point}, for the foot of any point on this plane. */
  public double[] project(double[] point) {
    return new double[] {
      0.5 + (point[view.rightAxis] - centre[view.rightAxis]) / sideMm,
      0.5 - (point[view.upAxis] - centre[view.upAxis]) / sideMm
    };
  }

  /** Where a map takes the centres of the pixels, top row first: their x, their y and their z. */
  public double[][] mapped(Transform map) {
    double[][] xyz = new double[3][pixels * pixels];
    for (int i = 0; i < pixels * pixels; i++) {
      int row = i / pixels;
      double[] point = point((i % pixels + 0.5) / pixels, (row + 0.5) / pixels);
      for (int axis = 0; axis < 3; axis++) {
        xyz[axis][i] = point[axis];
      }
    }
    map.map(xyz[0], xyz[1], xyz[2], pixels * pixels);
    return xyz;
  }

  /** The first component of a volume at the pixels. */
  public float[] sample(Volume volume, Interpolation interpolation, float background) {
    return sample(volume, interpolation, background, Transform.of(Affine.IDENTITY));
  }

  /** The same, where a map takes the pixels. */
  public float[] sample(
      Volume volume, Interpolation interpolation, float background, Transform map) {
    double[][] voxels = mapped(map.then(Transform.of(volume.grid().voxelToWorld().inverse())));
    Sampler sampler = new Sampler(volume, 0, interpolation, background);
    float[] values = new float[pixels * pixels];
    for (int i = 0; i < values.length; i++) {
      values[i] = sampler.at((float) voxels[0][i], (float) voxels[1][i], (float) voxels[2][i]);
    }
    return values;
  }

  /** Values in grey, from black at one value to white at another. */
  public static int[] grey(float[] values, double black, double white) {
    int[] argb = new int[values.length];
    Arrays.setAll(argb, i -> Colours.grey((values[i] - black) / (white - black)));
    return argb;
  }

  public byte[] png(int[] argb) {
    return Png.encode(pixels, pixels, argb);
  }

  /** An image for {@link #figure}, with CSS classes and a description. */
  public String layer(String classes, String description, int[] argb) {
    return Html.format(
        "<img class=\"%s\" alt=\"%s\" src=\"%s\">\n",
        classes, Html.escape(description), Png.dataUri(png(argb)));
  }

  /** Layers on top of each other, with the sides marked, for a {@code <div class="planes">}. */
  public String figure(String layers) {
    int normal = view.normalAxis();
    return Html.format(
        """
        <figure><div class="slice">
        %s<b class="left">%c</b><b class="right">%c</b><b class="top">%c</b><b class="bottom">%c</b>
        </div><figcaption>%s, %c = %s mm</figcaption></figure>
        """,
        layers,
        view.sides.charAt(0),
        view.sides.charAt(1),
        view.sides.charAt(2),
        view.sides.charAt(3),
        view.title,
        "xyz".charAt(normal),
        Html.number(centre[normal], sideMm < 50 ? 1 : 0));
  }
}

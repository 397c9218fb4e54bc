package org.warpline.internal.report;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.transform.resample.Resampling;

/** An image as the pages show it: framed by its anatomy, and in its own range of grey. */
public record GreyImage(Foreground anatomy, @Nullable LabelVolume labels) {
  /** The sagittal cut lies this fraction of the width to the side, clear of a brain's fissure. */
  private static final double OFF_MIDLINE = 0.12;

  private static final double MARGIN = 1.14;

  public GreyImage(Foreground anatomy) {
    this(anatomy, null);
  }

  /** The three planes through the anatomy. */
  public List<SlicePlane> planes(int pixels) {
    double sideMm = MARGIN * anatomy.widthMm();
    double[] centre = anatomy.centre();
    double[] point = {centre[0] - OFF_MIDLINE * anatomy.extentMm(0), centre[1], centre[2]};
    return Arrays.stream(SlicePlane.View.values())
        .map(view -> new SlicePlane(view, centre, sideMm, pixels).through(point))
        .toList();
  }

  /** Its values where an affine map takes the pixels of a plane. */
  public float[] values(SlicePlane plane, Affine map) {
    return plane.sample(anatomy.image(), map, Interpolation.LINEAR, anatomy.background());
  }

  /** Its values through a displacement on the plane's grid. */
  public float[] values(SlicePlane plane, LazyVolume displacement) {
    return plane.read(
        Resampling.image(
            anatomy.image(), displacement, Interpolation.LINEAR, anatomy.background()));
  }

  public int[] grey(float[] values) {
    double black = anatomy.black();
    double range = anatomy.white() - black;
    int[] argb = new int[values.length];
    Arrays.setAll(argb, i -> Colours.grey((values[i] - black) / range));
    return argb;
  }
}

package org.warpline.internal.postprocess.cohort.report;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.cohort.field.Field;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.study.Morphometry;
import org.warpline.internal.postprocess.cohort.study.Reference;
import org.warpline.internal.postprocess.measure.Anatomy;
import org.warpline.internal.postprocess.report.PairReport;
import org.warpline.internal.postprocess.report.SlicePlane;
import org.warpline.internal.report.Colours;

/** Three planes through the reference, plain or under a map. */
final class MapPictures {
  private static final int PIXELS = 360;
  private static final int OUTLINE = 0xffffe14d;

  private final Reference reference;
  private final Anatomy anatomy;
  private final List<SlicePlane> centralPlanes;

  MapPictures(Reference reference) {
    this.reference = reference;
    this.anatomy = reference.foreground().anatomy();
    this.centralPlanes = PairReport.planes(anatomy, PIXELS);
  }

  String plain() {
    return planes(centralPlanes, "The reference", this::grey);
  }

  /** A field in the anatomy, on a scale from blue at one value to red at another. */
  String coloured(Field field, double blue, double red, String description) {
    return planes(
        centralPlanes,
        description,
        plane -> {
          int[] argb = grey(plane);
          float[] values = sample(plane, field, Interpolation.LINEAR, 0);
          float[] image = intensities(plane);
          for (int i = 0; i < argb.length; i++) {
            if (anatomy.differs(image[i])) {
              argb[i] =
                  Colours.mix(
                      argb[i], Colours.diverging(2 * (values[i] - blue) / (red - blue) - 1), 0.8);
            }
          }
          return argb;
        });
  }

  /** The t-map through a point: solid and outlined where significant, elsewhere fading with |t|. */
  String tMap(Fit fit, double[] pointMm, double end) {
    Field t = Morphometry.field(reference, fit.t(), 0);
    Field p = Morphometry.field(reference, fit.familywiseP(), 1);
    return planes(
        centralPlanes.stream().map(plane -> through(plane, pointMm)).toList(),
        "t-map of " + fit.term().description(),
        plane -> {
          int[] argb = grey(plane);
          float[] values = sample(plane, t, Interpolation.LINEAR, 0);
          float[] levels = sample(plane, p, Interpolation.NEAREST, 1);
          for (int i = PIXELS; i < argb.length - PIXELS; i++) {
            double share = values[i] / end;
            if (levels[i] < Fit.ALPHA) {
              argb[i] = Colours.diverging(share);
            } else if (Math.min(
                    Math.min(levels[i - 1], levels[i + 1]),
                    Math.min(levels[i - PIXELS], levels[i + PIXELS]))
                < Fit.ALPHA) {
              argb[i] = OUTLINE;
            } else {
              argb[i] =
                  Colours.mix(argb[i], Colours.diverging(share), Math.min(0.7, Math.abs(share)));
            }
          }
          return argb;
        });
  }

  private static SlicePlane through(SlicePlane plane, double[] pointMm) {
    int normal =
        switch (plane.view()) {
          case SAGITTAL -> 0;
          case CORONAL -> 1;
          case AXIAL -> 2;
        };
    double[] centre = plane.centre().clone();
    centre[normal] = pointMm[normal];
    return new SlicePlane(plane.view(), centre, plane.sideMm(), plane.pixels());
  }

  private static String planes(
      List<SlicePlane> planes, String description, Function<SlicePlane, int[]> painter) {
    return planes.stream()
        .map(plane -> plane.figure(plane.layer("map", description, painter.apply(plane))))
        .collect(Collectors.joining("", "<div class=\"planes\">", "</div>\n"));
  }

  private float[] intensities(SlicePlane plane) {
    return plane.sample(anatomy.image(), Interpolation.LINEAR, anatomy.background());
  }

  private int[] grey(SlicePlane plane) {
    return SlicePlane.grey(intensities(plane), anatomy.black(), anatomy.white());
  }

  private static float[] sample(
      SlicePlane plane, Field field, Interpolation interpolation, float outside) {
    try (Scratch scratch = new Scratch()) {
      return plane.sample(Volume.of(field.cells(), scratch), interpolation, outside);
    }
  }
}

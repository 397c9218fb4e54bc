package org.warpline.internal.postprocess.cohort.summary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failures;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.GreyImage;
import org.warpline.internal.report.Outline;
import org.warpline.internal.report.Png;
import org.warpline.internal.report.SlicePlane;
import org.warpline.internal.transform.Transform;

/** Three small planes of the warped image side by side, under the reference's outline. */
final class SliceStrip {
  private static final int PIXELS = 128;

  private SliceStrip() {}

  static void write(Path file, Foreground fixed, Foreground moving, Transform map) {
    List<SlicePlane> planes = new GreyImage(fixed).planes(PIXELS);
    GreyImage warped = new GreyImage(moving);
    int width = planes.size() * PIXELS;
    int[] strip = new int[width * PIXELS];
    for (int place = 0; place < planes.size(); place++) {
      SlicePlane plane = planes.get(place);
      int[] grey = warped.grey(warped.values(plane, map.displacementOn(plane.grid())));
      float[] reference = new GreyImage(fixed).values(plane, Affine.IDENTITY);
      int[] outline = Outline.of(reference, PIXELS, fixed.contourLevels()[0]);
      for (int i = 0; i < grey.length; i++) {
        double opacity = 0.7 * (outline[i] >>> 24) / 255;
        strip[i / PIXELS * width + place * PIXELS + i % PIXELS] =
            Colours.mix(grey[i], outline[i] | 0xff000000, opacity);
      }
    }
    try {
      Files.write(file, Png.encode(width, PIXELS, strip));
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }
}

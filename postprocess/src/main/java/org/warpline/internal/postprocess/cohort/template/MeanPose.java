package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.transform.Transform;

/** The average of one subject's scans, in the mean of their poses. Each is resampled once. */
public final class MeanPose {
  private MeanPose() {}

  /** Whether a scan can take part: its map neither mirrors nor rotates by about 180°. */
  public static boolean accepts(Affine toScan) {
    return MeanAffine.accepts(toScan);
  }

  /** Each map takes the points of the first scan to those of its own. Sums follow the list. */
  public static void write(
      List<Path> images,
      List<Affine> toScans,
      ImageReading reading,
      Path out,
      Scratch scratch,
      Workers workers) {
    List<FirstAverage.Outline> outlines = new ArrayList<>();
    for (Path image : images) {
      try (Volume scan = reading.loadScalar(image, scratch, Progress.SILENT)) {
        outlines.add(FirstAverage.outline(image, scan, workers));
      }
    }
    Affine unmean = MeanAffine.of(toScans, outlines.getFirst().centre()).inverse();
    Average average = new Average(FirstAverage.gridFor(outlines), scratch, workers);
    for (int i = 0; i < images.size(); i++) {
      try (Volume scan = reading.loadScalar(images.get(i), scratch, Progress.SILENT)) {
        average.add(
            scan, AnalysisMask.of(scan, workers), Transform.of(toScans.get(i).after(unmean)));
      }
    }
    average.write(out);
  }
}

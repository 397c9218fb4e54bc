package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.resample.Resampling;

/**
 * A running mean of scans on the template's grid. Each scan counts alike, however bright it is, and
 * only where it has voxels. The result has the cohort's mean background and contrast.
 */
final class Average {
  private static final int SUM = 0;
  private static final int COUNT = 1;

  /** The fraction of the contrast below which the cubic kernel's ripple counts as background. */
  private static final float RIPPLE = 0.02f;

  private final Volume totals;
  private final Shape shape;
  private final Workers workers;
  private int scans;
  private double backgrounds;
  private double contrasts;

  Average(Grid grid, Scratch scratch, Workers workers) {
    this.totals = scratch.volume(VolumeHeader.image(grid, 2));
    this.shape = grid.shape();
    this.workers = workers;
  }

  /** Adds a scan, whose points those of the template match under a map. */
  void add(Volume scan, AnalysisMask foreground, Transform toScan) {
    LazyVolume resampled =
        Resampling.image(
            scan, toScan.displacementOn(totals.grid()), Interpolation.CUBIC, Float.NaN);
    float background = foreground.background();
    float gain = (float) (1 / foreground.contrast());
    float highest = foreground.ceiling();
    float lowest = hasDarkAnatomy(foreground) ? -highest : 0;
    float[][][] buffers = new float[workers.threads()][3][shape.nx() * shape.ny()];
    workers.forEach(
        shape.nz(),
        (worker, z) -> {
          float[][] planes = buffers[worker];
          float[] values = planes[2];
          Region plane = Region.slab(shape, z, 1);
          resampled.read(0, plane, values);
          totals.read(SUM, plane, planes[SUM]);
          totals.read(COUNT, plane, planes[COUNT]);
          for (int i = 0; i < values.length; i++) {
            if (!Float.isNaN(values[i])) {
              planes[SUM][i] += gain * Math.max(lowest, Math.min(highest, values[i] - background));
              planes[COUNT][i]++;
            }
          }
          totals.write(SUM, plane, planes[SUM]);
          totals.write(COUNT, plane, planes[COUNT]);
        });
    scans++;
    backgrounds += background;
    contrasts += foreground.contrast();
  }

  /** Whether part of the anatomy lies well below the background, as in a map of z-scores. */
  private static boolean hasDarkAnatomy(AnalysisMask foreground) {
    float[] values = foreground.image().values();
    double dark = foreground.background() - foreground.contrast() / 2;
    return 100 * foreground.cells().stream().filter(cell -> values[cell] < dark).count()
        > foreground.cells().cardinality();
  }

  void write(Path file) {
    float background = (float) (backgrounds / scans);
    float contrast = (float) (contrasts / scans);
    try (VolumeSink sink = NiftiWriter.image(file, VolumeHeader.image(totals.grid(), 1))) {
      workers.forEach(
          shape.nz(),
          (worker, z) -> {
            Region plane = Region.slab(shape, z, 1);
            float[] values = new float[plane.voxels()];
            float[] counts = new float[plane.voxels()];
            totals.read(SUM, plane, values);
            totals.read(COUNT, plane, counts);
            for (int i = 0; i < values.length; i++) {
              float mean = values[i] / Math.max(1, counts[i]);
              values[i] = background + (Math.abs(mean) < RIPPLE ? 0 : contrast * mean);
            }
            sink.write(0, plane, values);
          });
    }
  }
}

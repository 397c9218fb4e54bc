package org.warpline.internal.postprocess.cohort.template;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.NiftiWriter;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.postprocess.cohort.field.Foreground;

/**
 * A running mean of scans on the template's grid. Each scan counts alike, however bright it is, and
 * only where it has voxels. The result has the cohort's mean background and contrast.
 */
final class Average {
  private static final int SUM = 0;
  private static final int COUNT = 1;

  /** The share of the contrast below which the cubic kernel's ripple counts as background. */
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

  /** Adds a scan, in whose voxels those of the template lie at onward(start(voxel)). */
  void add(Volume scan, Foreground foreground, Affine start, Consumer<float[][]> onward) {
    Sampler sampler = new Sampler(scan, 0, Interpolation.CUBIC, Float.NaN);
    float background = foreground.background();
    float gain = (float) (1 / foreground.contrast());
    float highest = foreground.ceiling();
    float lowest = hasDarkAnatomy(foreground) ? -highest : 0;
    float[][][] buffers = new float[workers.threads()][4][shape.nx() * shape.ny()];
    workers.forEach(
        shape.nz(),
        (worker, z) -> {
          float[][] points = buffers[worker];
          float[] values = points[3];
          Points.ofPlane(shape, z, start, points);
          onward.accept(points);
          sampler.sample(points[0], points[1], points[2], values.length, values, 0);
          Region plane = Region.slab(shape, z, 1);
          totals.read(SUM, plane, points[SUM]);
          totals.read(COUNT, plane, points[COUNT]);
          for (int i = 0; i < values.length; i++) {
            if (!Float.isNaN(values[i])) {
              points[SUM][i] += gain * Math.max(lowest, Math.min(highest, values[i] - background));
              points[COUNT][i]++;
            }
          }
          totals.write(SUM, plane, points[SUM]);
          totals.write(COUNT, plane, points[COUNT]);
        });
    scans++;
    backgrounds += background;
    contrasts += foreground.contrast();
  }

  /** Whether part of the anatomy lies well below the background, as in a map of z-scores. */
  private static boolean hasDarkAnatomy(Foreground foreground) {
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

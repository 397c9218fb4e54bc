package org.warpline.internal.preprocess;

import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.imaging.resample.Field;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.imaging.sample.Survey;

/** An image with normalised values and axes in RAS order. Nothing is copied. */
record Channel(RasView voxels, Contrast contrast) implements Field {
  static Channel of(Scan scan) {
    RasView voxels = new RasView(scan.volume(), 0);
    Survey survey = new Survey(voxels);
    if (survey.isConstant()) {
      throw Failure.badFile(
          scan.file(),
          "the image is constant: every voxel is "
              + survey.borderMedian()
              + ", so there is nothing to register");
    }
    Contrast contrast = Contrast.of(survey);
    if (!contrast.isUsable()) {
      throw Failure.badFile(
          scan.file(),
          "the image is as good as constant, or its values are too extreme for single precision");
    }
    return new Channel(voxels, contrast);
  }

  @Override
  public Grid grid() {
    return voxels.grid();
  }

  float get(int x, int y, int z) {
    return contrast.normalise(voxels.get(x, y, z));
  }

  @Override
  public void readRow(int x, int y, int z, int count, float[] into, int offset) {
    voxels.readRow(x, y, z, count, into, offset);
  }

  @Override
  public void normalise(float[] values, int count) {
    contrast.normalise(values, count);
  }

  PreprocessSummary.Normalisation describe() {
    return new PreprocessSummary.Normalisation(contrast.zero(), contrast.one());
  }
}

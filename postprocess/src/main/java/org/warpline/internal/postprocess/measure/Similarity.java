package org.warpline.internal.postprocess.measure;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.intensity.Survey;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.imaging.statistics.JointHistogram;
import org.warpline.internal.imaging.statistics.Pearson;
import org.warpline.internal.transform.Transform;

/**
 * How alike two images are, over an even sample of the fixed anatomy.
 *
 * @param correlation Pearson's; negative for opposite contrasts
 * @param mutualInformation normalised, (H(F) + H(M)) / H(F, M): 1 if unrelated, 2 at best
 * @param gain the factor that gives the moving image the fixed one's mean above its background
 */
public record Similarity(double correlation, double mutualInformation, double gain) {
  private static final int BINS = 32;

  private static final int LATTICE_POINTS = 300_000;

  public static Similarity of(
      Foreground fixed, Volume moving, float movingBackground, Transform map) {
    double[][] voxels = evenSample(fixed.inside());
    if (voxels[0].length == 0) {
      return new Similarity(Double.NaN, Double.NaN, 1);
    }
    float[] a = valuesAt(voxels, new Sampler(fixed.image(), 0, Interpolation.NEAREST, 0));
    Transform.of(fixed.image().grid().voxelToWorld())
        .then(map)
        .then(Transform.of(moving.grid().voxelToWorld().inverse()))
        .map(voxels[0], voxels[1], voxels[2], a.length);
    float[] b = valuesAt(voxels, new Sampler(moving, 0, Interpolation.LINEAR, movingBackground));
    Pearson pearson = new Pearson().add(a, b);
    double gain = (pearson.meanX() - fixed.background()) / (pearson.meanY() - movingBackground);
    return new Similarity(
        pearson.correlation(),
        JointHistogram.of(a, b, BINS).normalisedMutualInformation(),
        Double.isFinite(gain) ? gain : 1);
  }

  /** The x, y and z of the voxels of a lattice at which a volume is above 0. */
  private static double[][] evenSample(VolumeSource inside) {
    Shape shape = inside.grid().shape();
    int stride = Survey.strideFor(shape, LATTICE_POINTS);
    List<DoubleStream.Builder> found = Stream.generate(DoubleStream::builder).limit(3).toList();
    VolumeSource.Rows rows = inside.rows();
    float[] row = new float[shape.nx()];
    for (int z = 0; z < shape.nz(); z += stride) {
      for (int y = 0; y < shape.ny(); y += stride) {
        rows.read(0, y, z, row);
        for (int x = 0; x < row.length; x += stride) {
          if (row[x] > 0) {
            found.get(0).add(x);
            found.get(1).add(y);
            found.get(2).add(z);
          }
        }
      }
    }
    return found.stream().map(along -> along.build().toArray()).toArray(double[][]::new);
  }

  private static float[] valuesAt(double[][] voxels, Sampler sampler) {
    float[] values = new float[voxels[0].length];
    for (int i = 0; i < values.length; i++) {
      values[i] = sampler.at((float) voxels[0][i], (float) voxels[1][i], (float) voxels[2][i]);
    }
    return Pearson.winsorised(values);
  }
}

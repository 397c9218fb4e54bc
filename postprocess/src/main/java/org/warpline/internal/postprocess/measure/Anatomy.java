package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Background;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.imaging.sample.Survey;
import org.warpline.internal.transform.Transform;

/**
 * Where an image has something in it: inside its mask, or else where it is unlike the background.
 */
public final class Anatomy {
  private static final double LEAST_SHARE_OF_RANGE = 0.08;
  private static final double LEAST_NOISE_SIGMAS = 3;
  private static final int SURVEYED_VOXELS = 300_000;

  private final Volume image;
  private final Survey survey;
  private final float background;
  private final float threshold;
  private final LazyVolume inside;

  /** An even sample of its voxels: their x, y and z in RAS millimetres, and their values. */
  private final double[][] points;

  private final float[] values;

  /** A mask may lie on any grid. */
  public Anatomy(Volume image, @Nullable Volume mask) {
    this.image = image;
    this.survey = new Survey(new RasView(image, 0));
    this.background = Background.of(survey);
    double range = Math.max(survey.quantile(0.99) - background, background - survey.quantile(0.01));
    double noise = background == survey.borderMedian() ? survey.borderNoise() : 0;
    this.threshold = (float) Math.max(LEAST_SHARE_OF_RANGE * range, LEAST_NOISE_SIGMAS * noise);
    LazyVolume.Rows rows = mask == null ? this::unlikeBackground : masked(mask, image.grid());
    this.inside = new LazyVolume(VolumeHeader.image(image.grid(), 1), () -> rows);
    int[] voxels = sampleVoxels(rows, image.shape());
    this.points = new double[3][voxels.length / 3];
    this.values = new float[voxels.length / 3];
    for (int i = 0; i < values.length; i++) {
      int x = voxels[3 * i];
      int y = voxels[3 * i + 1];
      int z = voxels[3 * i + 2];
      values[i] = image.get(0, x, y, z);
      for (int axis = 0; axis < 3; axis++) {
        points[axis][i] = image.grid().voxelToWorld().coordinate(axis, x, y, z);
      }
    }
  }

  private void unlikeBackground(int component, int y, int z, float[] into) {
    int nx = image.shape().nx();
    image.readRun(component, image.index(0, y, z), into, 0, nx);
    for (int x = 0; x < nx; x++) {
      into[x] = Math.abs(into[x] - background) - threshold;
    }
  }

  private static LazyVolume.Rows masked(Volume mask, Grid grid) {
    Sampler sampler = new Sampler(mask, 0, Interpolation.NEAREST, 0);
    Affine toMask = mask.grid().voxelToWorld().inverse().after(grid.voxelToWorld());
    return (_, y, z, into) -> sampler.sampleRow(toMask, y, z, grid.shape().nx(), into, 0);
  }

  private static int[] sampleVoxels(LazyVolume.Rows inside, Shape shape) {
    int stride = Survey.strideFor(shape, SURVEYED_VOXELS);
    IntStream.Builder voxels = IntStream.builder();
    float[] row = new float[shape.nx()];
    for (int z = 0; z < shape.nz(); z += stride) {
      for (int y = 0; y < shape.ny(); y += stride) {
        inside.read(0, y, z, row);
        for (int x = 0; x < row.length; x += stride) {
          if (row[x] > 0) {
            voxels.add(x).add(y).add(z);
          }
        }
      }
    }
    return voxels.build().toArray();
  }

  public Volume image() {
    return image;
  }

  public float background() {
    return background;
  }

  /** Above 0 in the anatomy, on the image's grid. */
  public LazyVolume inside() {
    return inside;
  }

  /** Whether a value is unlike the background. */
  public boolean differs(float value) {
    return Math.abs(value - background) > threshold;
  }

  /** From 0 for the background to 1 for a value that is clearly unlike it. */
  public double presence(float value) {
    return value == background ? 0 : Math.min(1, Math.abs(value - background) / (2.5 * threshold));
  }

  /** The image's values at an even sample of the anatomy. */
  float[] values() {
    return values;
  }

  /** Another image's values where a map takes that sample. */
  float[] valuesIn(Volume other, float otherBackground, Transform map) {
    double[][] voxels = {points[0].clone(), points[1].clone(), points[2].clone()};
    map.then(Transform.of(other.grid().voxelToWorld().inverse()))
        .map(voxels[0], voxels[1], voxels[2], values.length);
    Sampler sampler = new Sampler(other, 0, Interpolation.LINEAR, otherBackground);
    float[] found = new float[values.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = sampler.at((float) voxels[0][i], (float) voxels[1][i], (float) voxels[2][i]);
    }
    return found;
  }

  /** The value to show as black. */
  public double black() {
    return background > survey.quantile(0.5) ? survey.quantile(0.005) : background;
  }

  /** The value to show as white: a few very bright voxels do not darken the rest. */
  public double white() {
    double brightest = Math.max(background, survey.quantile(0.995));
    return brightest + 0.08 * (brightest - black());
  }

  /** Values whose contours show its edge, and its main inner boundary. */
  public double[] contourLevels() {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    double typical = sorted.length == 0 ? background : sorted[(int) (0.62 * sorted.length)];
    return new double[] {background + 0.3 * (typical - background), typical};
  }

  /** The middle of its bounding box, in RAS millimetres. */
  public double[] centre() {
    return IntStream.range(0, 3).mapToDouble(axis -> (end(axis, 0) + end(axis, 1)) / 2).toArray();
  }

  /** Along a world axis. */
  public double extentMm(int axis) {
    return end(axis, 1) - end(axis, 0);
  }

  /** The longest side of its bounding box. */
  public double widthMm() {
    double widest = Math.max(extentMm(0), Math.max(extentMm(1), extentMm(2)));
    return widest + image.grid().spacingMm(0);
  }

  /** The low (0) or high (1) end along an axis, apart from stray voxels. */
  private double end(int axis, int side) {
    if (values.length == 0) {
      Shape shape = image.shape();
      Affine toWorld = image.grid().voxelToWorld();
      double first = toWorld.coordinate(axis, 0, 0, 0);
      double last = toWorld.coordinate(axis, shape.nx(), shape.ny(), shape.nz());
      return side == 0 ? Math.min(first, last) : Math.max(first, last);
    }
    double[] sorted = points[axis].clone();
    Arrays.sort(sorted);
    int strays = sorted.length / 5000;
    return sorted[side == 0 ? strays : sorted.length - 1 - strays];
  }
}

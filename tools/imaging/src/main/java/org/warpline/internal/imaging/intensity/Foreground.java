package org.warpline.internal.imaging.intensity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.resample.Rounding;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.imaging.sample.Sampler;

/**
 * Where an image has anatomy: where its normalised value stands clear of the background's noise. A
 * voxel starts to count at one threshold and counts in full from twice that, so no sum jumps.
 */
public final class Foreground {
  private static final double MIN_THRESHOLD = 0.04;
  private static final double MAX_THRESHOLD = 0.3;
  private static final double NOISE_SIGMAS = 4;
  private static final int LATTICE_POINTS = 1_000_000;

  /** The fraction of the anatomy that may lie beyond each face of its bounds. */
  private static final double TAIL = 1e-4;

  /** A face cuts the anatomy if it holds this fraction of what the fullest plane holds. */
  private static final double CUT = 0.1;

  private final Volume image;
  private final @Nullable Volume mask;
  private final RasView view;
  private final Survey survey;
  private final float background;
  private final Normalisation normalisation;
  private final double threshold;
  private final Bounds bounds;
  private final boolean isEmpty;
  private int cutFaces;

  /** A mask may lie on any grid. */
  public Foreground(Volume image, @Nullable Volume mask) {
    this(image, mask, null);
  }

  /** What is excluded is still anatomy, but its values do not set the range. */
  public Foreground(Volume image, @Nullable Volume mask, @Nullable Volume excluded) {
    this.image = image;
    this.mask = mask;
    this.view = new RasView(image, 0);
    this.survey = new Survey(view, excluded);
    this.background = Background.of(survey);
    this.normalisation = Normalisation.of(survey);
    this.threshold = Math.clamp(NOISE_SIGMAS * normalisation.noise(), MIN_THRESHOLD, MAX_THRESHOLD);
    this.bounds = Bounds.of(view.grid().shape());
    int stride = Survey.strideFor(view.grid().shape(), LATTICE_POINTS);
    double[][] profiles = profiles(stride);
    while (Arrays.stream(profiles[0]).sum() == 0 && stride > 1 && normalisation.isUsable()) {
      stride /= 2;
      profiles = profiles(stride);
    }
    this.isEmpty = Arrays.stream(profiles[0]).sum() == 0;
    for (int axis = 0; axis < 3 && !isEmpty; axis++) {
      fit(axis, profiles[axis], stride);
    }
  }

  public Volume image() {
    return image;
  }

  public RasView view() {
    return view;
  }

  public Survey survey() {
    return survey;
  }

  public float background() {
    return background;
  }

  public Normalisation normalisation() {
    return normalisation;
  }

  /** Whether there is no anatomy, or none inside the mask. */
  public boolean isEmpty() {
    return isEmpty;
  }

  /** Around the anatomy inside the mask, along the axes of a space to which the world is mapped. */
  public Bounds boundsIn(Affine fromWorld) {
    return bounds.mapped(fromWorld.after(view.grid().voxelToWorld()));
  }

  /** The faces of the {@link #view} that cut through the anatomy, as {@link Fade} sets them. */
  public int cutFaces() {
    return cutFaces;
  }

  /** How far a voxel of this value counts as anatomy, from 0 to 1. */
  public double presence(float value) {
    float normalised = normalisation.apply(value);
    return normalised > threshold ? Fade.step(normalised / threshold - 1) : 0;
  }

  /** Whether a voxel of this value is more anatomy than not. */
  public boolean differs(float value) {
    return Rounding.exceeds(normalisation.apply(value), 1.5 * threshold);
  }

  /** On the image's grid: above 0 inside the mask or, without one, in the anatomy. */
  public LazyVolume inside() {
    if (mask != null) {
      return Sampler.resampled(mask, Interpolation.NEAREST, image.grid());
    }
    float edge = (float) (1.5 * threshold);
    return LazyVolume.of(image)
        .changed(
            row -> {
              normalisation.apply(row, row.length);
              for (int x = 0; x < row.length; x++) {
                row[x] = row[x] > edge ? 1 : 0;
              }
            });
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

  /** Values whose contours show the anatomy's edge, and its main inner boundary. */
  public double[] contourLevels() {
    float[] sorted = survey.between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    int[] anatomy = IntStream.range(0, sorted.length).filter(i -> differs(sorted[i])).toArray();
    double typical = anatomy.length == 0 ? background : sorted[anatomy[62 * anatomy.length / 100]];
    return new double[] {background + 0.3 * (typical - background), typical};
  }

  /** The middle of the bounds, in RAS millimetres. */
  public double[] centre() {
    return IntStream.range(0, 3).mapToDouble(boundsIn(Affine.IDENTITY)::middle).toArray();
  }

  /** Of the bounds, along a world axis. */
  public double extentMm(int axis) {
    return boundsIn(Affine.IDENTITY).length(axis);
  }

  /** The longest side of the bounds. */
  public double widthMm() {
    return Math.max(extentMm(0), Math.max(extentMm(1), extentMm(2)));
  }

  private void fit(int axis, double[] profile, int stride) {
    int last = profile.length - 1;
    int gap = stride / 2;
    bounds.low()[axis] = Math.max(0, stride * emptyPlanes(profile, 0, 1) - gap) - 0.5;
    int emptyAbove = emptyPlanes(profile, last, -1);
    if (emptyAbove > 0) {
      bounds.high()[axis] = stride * (last - emptyAbove) + gap + 0.5;
    }
    double cut = CUT * Arrays.stream(profile).max().orElseThrow();
    cutFaces |= (Rounding.exceeds(profile[0], cut) ? 1 : 0) << (2 * axis);
    cutFaces |= (Rounding.exceeds(profile[last], cut) ? 2 : 0) << (2 * axis);
  }

  private static int emptyPlanes(double[] profile, int end, int inwards) {
    double allowed = TAIL * Arrays.stream(profile).sum();
    int planes = 0;
    for (double passed = profile[end]; !Rounding.exceeds(passed, allowed); planes++) {
      passed += profile[end + inwards * (planes + 1)];
    }
    return planes;
  }

  /** For each axis, how much anatomy every so many planes across it hold. */
  private double[][] profiles(int stride) {
    Shape shape = view.grid().shape();
    double[][] profiles = new double[3][];
    Arrays.setAll(profiles, axis -> new double[Math.ceilDiv(shape.along(axis), stride)]);
    VolumeSource.Rows maskRows =
        mask == null ? null : Sampler.resampled(mask, Interpolation.LINEAR, lattice(stride)).rows();
    float[] weights = new float[profiles[0].length];
    Arrays.fill(weights, 1);
    for (int k = 0; k < profiles[2].length; k++) {
      for (int j = 0; j < profiles[1].length; j++) {
        if (maskRows != null) {
          maskRows.read(0, j, k, weights);
          Normalisation.MASK.apply(weights, weights.length);
        }
        double sum = addRow(j * stride, k * stride, stride, weights, profiles[0]);
        profiles[1][j] += sum;
        profiles[2][k] += sum;
      }
    }
    return profiles;
  }

  private Grid lattice(int stride) {
    Shape shape = view.grid().shape();
    return new Grid(
        new Shape(
            Math.ceilDiv(shape.nx(), stride),
            Math.ceilDiv(shape.ny(), stride),
            Math.ceilDiv(shape.nz(), stride)),
        view.grid().voxelToWorld().after(Affine.scaling(stride, stride, stride)));
  }

  private double addRow(int y, int z, int stride, float[] weights, double[] alongX) {
    double sum = 0;
    for (int i = 0; i < alongX.length; i++) {
      double own = presence(view.get(i * stride, y, z));
      if (own > 0) {
        double mass = weights[i] * Math.min(own, presenceAround(i * stride, y, z));
        alongX[i] += mass;
        sum += mass;
      }
    }
    return sum;
  }

  /** A voxel is no more anatomy than its brightest neighbour, so a lone hot voxel is none. */
  private double presenceAround(int x, int y, int z) {
    Shape shape = view.grid().shape();
    double most = 0;
    for (int face = 0; face < 6 && most < 1; face++) {
      int step = face % 2 * 2 - 1;
      int i = face / 2 == 0 ? x + step : x;
      int j = face / 2 == 1 ? y + step : y;
      int k = face / 2 == 2 ? z + step : z;
      if (i >= 0 && i < shape.nx() && j >= 0 && j < shape.ny() && k >= 0 && k < shape.nz()) {
        most = Math.max(most, presence(view.get(i, j, k)));
      }
    }
    return most;
  }
}

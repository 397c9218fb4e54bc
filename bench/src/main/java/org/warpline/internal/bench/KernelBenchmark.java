package org.warpline.internal.bench;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.visnow.jlargearrays.ConcurrencyUtils;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Fourier;
import org.warpline.internal.numerics.fourier.Spectrum;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.numerics.interpolation.Interpolator;
import org.warpline.internal.numerics.kernel.Kernels;

/** Interpolation and the 3D FFT on one thread, as the solver calls them. */
@State(Scope.Thread)
public class KernelBenchmark {
  static final Shape SHAPE = new Shape(128, 128, 128);

  private static final double SPACING = 2 * Math.PI / SHAPE.nx();

  private Field image;
  private Field target;
  private Fourier fourier;
  private InterpolationPlan vectorPlan;
  private InterpolationPlan plainPlan;
  private FloatFFT_3D library;
  private float[] inPlace;

  @Setup
  public void prepare() {
    ConcurrencyUtils.setNumberOfThreads(1);
    Domain domain = domain(Kernels.best());
    image = Field.of(domain, (x, y, z) -> Math.sin(x * SPACING) + Math.cos((y + 2 * z) * SPACING));
    target = new Field(domain);
    fourier = new Fourier(domain);
    vectorPlan = plan(domain);
    plainPlan = plan(domain(Kernels.plain()));
    library = new FloatFFT_3D(SHAPE.nz(), SHAPE.ny(), SHAPE.nx());
    inPlace = Arrays.copyOf(image.values(), (int) SHAPE.voxels());
  }

  @Benchmark
  public Field interpolation() {
    vectorPlan.sample(image, target);
    return target;
  }

  @Benchmark
  public Field interpolationPeer() {
    plainPlan.sample(image, target);
    return target;
  }

  /** There and back, so that the peer, which works in place, keeps finite values. */
  @Benchmark
  public float fft() {
    try (Spectrum spectrum = fourier.forward(image, 1);
        Field back = fourier.inverse(spectrum, 1)) {
      return back.values()[0];
    }
  }

  @Benchmark
  public float fftPeer() {
    library.realForward(inPlace);
    library.realInverse(inPlace, true);
    return inPlace[0];
  }

  private static Domain domain(Kernels kernels) {
    return new Domain(SHAPE, new Machine(new SingleRank(), new Workers(1), kernels));
  }

  /** One of four time steps of the synthetic problem's velocity. */
  private static InterpolationPlan plan(Domain domain) {
    VectorField velocity =
        new VectorField(
            Field.of(domain, (x, y, _) -> Math.cos(x * SPACING) * Math.sin(y * SPACING)),
            Field.of(domain, (x, y, _) -> Math.cos(y * SPACING) * Math.sin(x * SPACING)),
            Field.of(domain, (x, _, z) -> Math.cos(x * SPACING) * Math.sin(z * SPACING)));
    return new Interpolator(domain, new Ghosts(domain)).plan(velocity, -0.25 / SPACING);
  }
}

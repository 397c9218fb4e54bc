package org.warpline.internal.solver.grid;

import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Differentiator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.FiniteDifferences;
import org.warpline.internal.numerics.field.Ghosts;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.Fourier;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.SpectralDerivatives;
import org.warpline.internal.numerics.fourier.Spectrum;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.numerics.fourier.Waves;
import org.warpline.internal.numerics.interpolation.Interpolator;

/**
 * One grid on the box, with its operators. Spectra of velocities and forces are in the units of the
 * box, so they mean the same on every grid; vectors at grid points are in voxels.
 */
public final class Space {
  private final Domain domain;
  private final PeriodicBox box;
  private final Discretisation discretisation;
  private final Fourier fourier;
  private final Waves waves;
  private final Ghosts ghosts;
  private final Interpolator interpolator;
  private final Differentiator differentiator;

  public Space(Shape shape, PeriodicBox box, Discretisation discretisation, Machine machine) {
    this.box = box;
    this.discretisation = discretisation;
    domain = new Domain(shape, machine);
    fourier = new Fourier(domain);
    waves = new Waves(domain, box);
    ghosts = new Ghosts(domain);
    interpolator = new Interpolator(domain, ghosts);
    differentiator =
        switch (discretisation.derivatives()) {
          case SPECTRAL -> new SpectralDerivatives(domain);
          case DIFFERENCES -> new FiniteDifferences(domain, ghosts);
        };
  }

  /** Another grid on the same box. */
  public Space withShape(Shape shape) {
    return new Space(shape, box, discretisation, domain.machine());
  }

  public Domain domain() {
    return domain;
  }

  public Discretisation discretisation() {
    return discretisation;
  }

  public Fourier fourier() {
    return fourier;
  }

  public Waves waves() {
    return waves;
  }

  public Ghosts ghosts() {
    return ghosts;
  }

  public Interpolator interpolator() {
    return interpolator;
  }

  public Differentiator differentiator() {
    return differentiator;
  }

  public void forEachRange(Domain.RangeTask task) {
    domain.forEachRange(task);
  }

  public double spacing(int axis) {
    return box.side(axis) / domain.shape().along(axis);
  }

  /** The side of a cube with the volume of a voxel. */
  public double meanSpacing() {
    return StrictMath.cbrt(PeriodicBox.VOLUME / (double) domain.shape().voxels());
  }

  public VectorField inVoxels(VectorSpectrum velocity) {
    return VectorField.of(axis -> fourier.inverse(velocity.get(axis), 1 / spacing(axis)));
  }

  public VectorSpectrum fromVoxels(VectorField velocity) {
    return VectorSpectrum.of(axis -> fourier.forward(velocity.get(axis), spacing(axis)));
  }

  /** A new field: the convolution with a Gaussian, whose sigma is in the units of the box. */
  public Field blurred(Field field, double sigma) {
    return blurred(field, sigma, sigma, sigma);
  }

  /** The same with sigma in voxels along every axis, however thick the slices are. */
  public Field blurredByVoxels(Field field, double sigma) {
    return blurred(field, sigma * spacing(0), sigma * spacing(1), sigma * spacing(2));
  }

  private Field blurred(Field field, double sigmaX, double sigmaY, double sigmaZ) {
    try (Spectrum spectrum = fourier.forward(field, 1)) {
      waves.blur(spectrum, sigmaX, sigmaY, sigmaZ);
      return fourier.inverse(spectrum, 1);
    }
  }
}

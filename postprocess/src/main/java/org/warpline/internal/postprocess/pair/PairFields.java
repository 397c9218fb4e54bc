package org.warpline.internal.postprocess.pair;

import java.nio.file.Path;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.measure.Maps;
import org.warpline.internal.transform.Jacobian;

/** Writes the inverse warp and the maps of the deformation. */
final class PairFields {
  private PairFields() {}

  static void write(Output output, Pair pair, Path file) {
    LazyVolume displacement = pair.warp().displacement();
    switch (output) {
      case INVERSE_WARP -> {
        LazyVolume back = pair.registration().inverse().displacement();
        back.drainInto(ItkWarp.writer(file, back.grid()), pair.workers());
      }
      default -> writeImage(map(output, displacement, pair), pair, file);
    }
  }

  private static LazyVolume map(Output output, LazyVolume displacement, Pair pair) {
    Affine affine = pair.warp().affine();
    return switch (output) {
      case JACOBIAN -> Maps.shortened(Jacobian.determinant(displacement));
      case LOG_JACOBIAN -> Maps.shortened(Maps.logJacobian(displacement, 1));
      case LOG_JACOBIAN_NONAFFINE ->
          Maps.shortened(Maps.logJacobian(displacement, affine.determinant()));
      case DISPLACEMENT -> Maps.magnitude(displacement);
      case STRAIN -> Maps.shortened(Maps.strain(displacement));
      case RESIDUAL_BEFORE -> residual(pair.displacementOf(affine), pair);
      case RESIDUAL_AFTER -> residual(displacement, pair);
      default -> throw new IllegalArgumentException(output + " is not a map");
    };
  }

  private static LazyVolume residual(LazyVolume displacement, Pair pair) {
    return Maps.residual(
        pair.fixed(),
        pair.movingThrough(displacement),
        pair.movingBackground(),
        pair.after().gain());
  }

  /** Returns the mean over the anatomy, in millimetres. */
  static double writeInverseError(Pair pair, Path file) {
    LazyVolume back = pair.registration().inverse().displacement();
    try (Volume inverse = back.store(pair.scratch(), pair.workers());
        Volume error =
            Maps.inverseError(pair.warp().displacement(), inverse)
                .store(pair.scratch(), pair.workers())) {
      writeImage(LazyVolume.of(error), pair, file);
      return Maps.mean(error, pair.fixed());
    }
  }

  private static void writeImage(LazyVolume image, Pair pair, Path file) {
    image.drainInto(NiftiWriter.image(file, image.header()), pair.workers());
  }
}

package org.warpline.internal.formats.registration;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.nifti.NiftiIntent;
import org.warpline.internal.imaging.Volume;

/**
 * FSL's fields: on the reference's grid, in {@link Flirt}'s millimetres, with the affine in them.
 */
final class Fnirt {
  static final int DISPLACEMENT_INTENT = 2006;

  private Fnirt() {}

  /** Refuses the splines and cosines of FNIRT and TOPUP, whose header holds no grid. */
  static void refuseCoefficients(Path file, NiftiIntent intent) {
    int code = intent.code();
    if (code >= 2007 && code <= 2009) {
      throw Failure.badFile(
          file,
          "holds the coefficients of FSL's FNIRT; make a field of them with"
              + " fnirtfileutils --in=THIS --ref=FIXED --out=field --withaff");
    }
    if (code >= 2016 && code <= 2018) {
      throw Failure.badFile(
          file, "is a field map of FSL's TOPUP; have topup write fields with --dfout");
    }
  }

  /**
   * Reads a field from fnirt, convertwarp or invwarp.
   *
   * @param absolute whether it holds positions, which no header tells; null if the user did not
   */
  static Link read(ImageHeader header, Grid moving, @Nullable Boolean absolute) {
    ForeignField.requireThreeVolumes(header);
    Affine start =
        Boolean.TRUE.equals(absolute)
            ? new Affine(new double[12])
            : Flirt.worldToFsl(header.grid());
    return new Link.Displacements(
        header.file(),
        header.grid(),
        moving,
        false,
        (scratch, progress) -> {
          Volume stored = ForeignField.load(header, scratch, progress);
          if (absolute == null && looksAbsolute(stored)) {
            throw Failure.badFile(
                header.file(),
                "seems to hold positions, as from FSL's convertwarp --absout."
                    + " Add ,absolute or ,relative to its --transform.");
          }
          return ForeignField.displacements(
              stored, start, Flirt.worldToFsl(moving).inverse(), scratch);
        });
  }

  /**
   * Along each axis, positions grow by about a millimetre per millimetre and displacements by 0.
   */
  private static boolean looksAbsolute(Volume stored) {
    Shape shape = stored.shape();
    Affine toFsl = Flirt.worldToFsl(stored.grid()).after(stored.grid().voxelToWorld());
    double divergence = 0;
    for (int axis = 0; axis < 3; axis++) {
      int[] low = {shape.nx() / 2, shape.ny() / 2, shape.nz() / 2};
      int[] high = low.clone();
      low[axis] = 0;
      high[axis] = shape.along(axis) - 1;
      double growth =
          stored.get(axis, high[0], high[1], high[2]) - stored.get(axis, low[0], low[1], low[2]);
      divergence += growth / (high[axis] * toFsl.get(axis, axis));
    }
    return divergence > 1.5;
  }
}

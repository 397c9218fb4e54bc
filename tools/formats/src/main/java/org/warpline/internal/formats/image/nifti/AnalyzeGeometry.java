package org.warpline.internal.formats.image.nifti;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.MatlabFile;
import org.warpline.internal.formats.image.Companions;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;

/** Analyze has no world of its own. This is the one that SPM gave it and nibabel follows. */
final class AnalyzeGeometry {
  private static final Affine FLIP_X = Affine.scaling(-1, 1, 1);
  private static final Affine TO_ONE_BASED = Affine.translation(1, 1, 1);

  private AnalyzeGeometry() {}

  static Affine of(Path file, NiftiLayout fields, Shape shape, List<String> warnings)
      throws IOException {
    Path sidecar = Companions.withSuffix(file, ".mat");
    if (sidecar != null && MatlabFile.isOne(sidecar)) {
      return fromSidecar(sidecar);
    }
    warnings.add(
        "Analyze does not record orientation; using axes along L, A and S, as SPM does,"
            + " so left and right may be swapped");
    double[] origin = originVoxel(fields, shape);
    return Affine.scaling(
            -NiftiGeometry.spacing(fields, 1),
            NiftiGeometry.spacing(fields, 2),
            NiftiGeometry.spacing(fields, 3))
        .after(Affine.translation(-origin[0], -origin[1], -origin[2]));
  }

  /** SPM's one-based origin if it is set and plausible, or else the centre. */
  private static double[] originVoxel(NiftiLayout fields, Shape shape) {
    double[] origin = new double[3];
    double[] centre = new double[3];
    boolean isSet = false;
    boolean isPlausible = true;
    for (int axis = 0; axis < 3; axis++) {
      double stored = fields.get(HeaderField.SPM_ORIGIN, axis);
      isSet |= stored != 0;
      isPlausible &= stored > -shape.along(axis) && stored < 2 * shape.along(axis);
      origin[axis] = stored - 1;
      centre[axis] = (shape.along(axis) - 1) / 2.0;
    }
    return isSet && isPlausible ? origin : centre;
  }

  /** "mat" is the whole matrix; the older "M" leaves out the flip of x. */
  private static Affine fromSidecar(Path sidecar) {
    Map<String, double[]> variables = MatlabFile.read(sidecar);
    boolean isWhole = variables.containsKey("mat");
    double[] columns = variables.get(isWhole ? "mat" : "M");
    if (columns == null || columns.length < 16) {
      throw Failure.badFile(sidecar, "has no 4x4 matrix named mat or M for the image beside it");
    }
    double[] rows = new double[12];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = columns[4 * (i % 4) + i / 4];
    }
    Affine matrix = new Affine(rows).after(TO_ONE_BASED);
    return isWhole ? matrix : FLIP_X.after(matrix);
  }
}

package org.warpline.internal.formats.image.nifti;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.image.ImageReading.NiftiMatrix;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;

/** Chooses between a NIfTI header's sform and qform as ITK does, and writes one matrix as both. */
final class NiftiGeometry {
  /** ITK's tolerance, both for right angles and for two matrices being the same. */
  private static final double ITK_TOLERANCE = 1e-4;

  /** A quaternion of floats near a half turn is off by nearly this much at the far corner. */
  private static final double NOTICEABLE_VOXELS = 0.1;

  private static final int METRES = 1;
  private static final int MICRONS = 3;

  private NiftiGeometry() {}

  static Affine of(NiftiLayout fields, Shape shape, NiftiMatrix choice, List<String> warnings) {
    Affine matrix = chosen(fields, shape, choice, warnings);
    double mm = unitMm(fields);
    if (mm != 1 && Arrays.stream(matrix.apply(0, 0, 0)).anyMatch(origin -> origin != 0)) {
      warnings.add(
          "its lengths are converted to millimetres, the origin too, as ITK does from 5.4 on."
              + " Older versions leave the origin, so this run's transforms will not fit the file there");
    }
    return Affine.scaling(mm, mm, mm).after(matrix);
  }

  static double unitMm(NiftiLayout fields) {
    int unit = (int) fields.get(HeaderField.XYZT_UNITS) & 7;
    return unit == METRES ? 1e3 : unit == MICRONS ? 1e-3 : 1;
  }

  private static Affine chosen(
      NiftiLayout fields, Shape shape, NiftiMatrix choice, List<String> warnings) {
    boolean hasQform = fields.get(HeaderField.QFORM_CODE) > 0;
    boolean hasSform = fields.get(HeaderField.SFORM_CODE) > 0;
    if (hasQform && hasSform) {
      return chosenOfBoth(fields, shape, choice, warnings);
    }
    if (hasQform) {
      return qform(fields);
    }
    if (hasSform) {
      Affine sform = sform(fields);
      if (choice == NiftiMatrix.SFORM) {
        return sform;
      }
      if (!hasRightAngles(sform)) {
        warnings.add("its sform is skewed and it has no qform; using the skewed sform");
      } else if (!hasSpacingsOf(sform, fields)) {
        warnings.add("its sform and pixdim disagree on the voxel size; using the sform");
      }
      return sform;
    }
    warnings.add(
        "it has neither qform nor sform; using its voxel sizes along L, P and S from the origin,"
            + " as ITK does, so left and right may be swapped");
    return Affine.scaling(-spacing(fields, 1), -spacing(fields, 2), spacing(fields, 3));
  }

  private static Affine chosenOfBoth(
      NiftiLayout fields, Shape shape, NiftiMatrix choice, List<String> warnings) {
    Affine qform = qform(fields);
    Affine sform = sform(fields);
    if (!Limits.isInvertible(sform)) {
      warnings.add("its sform is singular or not finite; using the qform");
      return qform;
    }
    if (!Limits.isInvertible(qform)) {
      warnings.add("its qform is not finite; using the sform");
      return sform;
    }
    if (choice != NiftiMatrix.ITK) {
      return choice == NiftiMatrix.SFORM ? sform : qform;
    }
    if (!hasRightAngles(sform)) {
      warnings.add(
          "its sform is skewed; using the qform, as ITK does. To keep the skew, as of a CT with"
              + " gantry tilt, add --nifti-matrix sform");
      return qform;
    }
    boolean useSform =
        fields.get(HeaderField.SFORM_CODE) == NiftiLayout.SCANNER_SPACE || agree(qform, sform);
    double apartVoxels = greatestShift(sform.inverse().after(qform), shape);
    if (apartVoxels > NOTICEABLE_VOXELS) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "its qform and sform disagree by up to %.1f voxels; using the %s. --nifti-matrix chooses",
              apartVoxels,
              useSform ? "sform" : "qform"));
    }
    return useSform ? sform : qform;
  }

  private static Affine sform(NiftiLayout fields) {
    double[] rows = new double[12];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = fields.get(HeaderField.SROW, i);
    }
    return new Affine(rows);
  }

  private static Affine qform(NiftiLayout fields) {
    double[] vector = new double[3];
    for (int i = 0; i < 3; i++) {
      vector[i] = fields.get(HeaderField.QUATERN, i);
    }
    double handedness = fields.get(HeaderField.PIXDIM, 0) < 0 ? -1 : 1;
    Affine scaling =
        Affine.scaling(spacing(fields, 1), spacing(fields, 2), handedness * spacing(fields, 3));
    return Affine.translation(
            fields.get(HeaderField.QOFFSET, 0),
            fields.get(HeaderField.QOFFSET, 1),
            fields.get(HeaderField.QOFFSET, 2))
        .after(Quaternions.rotation(vector).after(scaling));
  }

  /** Other readers too take the size of a negative pixdim, and 1 for a missing one. */
  static double spacing(NiftiLayout fields, int dimension) {
    double size = Math.abs(fields.get(HeaderField.PIXDIM, dimension));
    return size > 0 && Double.isFinite(size) ? size : 1;
  }

  private static boolean hasRightAngles(Affine matrix) {
    for (int axis = 0; axis < 3; axis++) {
      int next = (axis + 1) % 3;
      double dot = 0;
      for (int row = 0; row < 3; row++) {
        dot += matrix.get(row, axis) * matrix.get(row, next);
      }
      if (Math.abs(dot) > ITK_TOLERANCE * matrix.columnLength(axis) * matrix.columnLength(next)) {
        return false;
      }
    }
    return true;
  }

  /** ITK takes only directions and origin from an sform, and warns of this too. */
  private static boolean hasSpacingsOf(Affine sform, NiftiLayout fields) {
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(sform.columnLength(axis) / spacing(fields, axis + 1) - 1) > 1e-3) {
        return false;
      }
    }
    return true;
  }

  private static boolean agree(Affine qform, Affine sform) {
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 4; column++) {
        double scale = column < 3 ? sform.columnLength(column) : 1;
        if (Math.abs(qform.get(row, column) - sform.get(row, column)) > ITK_TOLERANCE * scale) {
          return false;
        }
      }
    }
    return true;
  }

  /** How far a map moves the corners of a grid. */
  private static double greatestShift(Affine map, Shape shape) {
    double greatest = 0;
    for (int corner = 0; corner < 8; corner++) {
      double x = (corner & 1) * (shape.nx() - 1.0);
      double y = (corner >> 1 & 1) * (shape.ny() - 1.0);
      double z = (corner >> 2) * (shape.nz() - 1.0);
      double[] to = map.apply(x, y, z);
      greatest = Math.max(greatest, Math.hypot(to[0] - x, Math.hypot(to[1] - y, to[2] - z)));
    }
    return greatest;
  }

  /** A qform cannot hold a skew, and ITK would prefer it: a skewed grid gets the sform alone. */
  static void write(NiftiLayout fields, Affine voxelToWorld, double timeStepS) {
    double handedness = voxelToWorld.determinant() < 0 ? -1 : 1;
    double dx = voxelToWorld.columnLength(0);
    double dy = voxelToWorld.columnLength(1);
    double dz = voxelToWorld.columnLength(2);
    fields.set(HeaderField.PIXDIM, handedness, dx, dy, dz, timeStepS, 1, 1, 1);
    fields.set(HeaderField.SFORM_CODE, NiftiLayout.SCANNER_SPACE);
    fields.set(HeaderField.SROW, voxelToWorld.toArray());
    if (hasRightAngles(voxelToWorld)) {
      Affine rotation = voxelToWorld.after(Affine.scaling(1 / dx, 1 / dy, handedness / dz));
      fields.set(HeaderField.QFORM_CODE, NiftiLayout.SCANNER_SPACE);
      double[] vector = Quaternions.vectorPart(rotation);
      fields.set(HeaderField.QUATERN, fields.isVersion2() ? vector : Quaternions.asFloats(vector));
      fields.set(HeaderField.QOFFSET, voxelToWorld.apply(0, 0, 0));
    }
  }
}

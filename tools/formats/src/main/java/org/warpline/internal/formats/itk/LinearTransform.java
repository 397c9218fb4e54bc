package org.warpline.internal.formats.itk;

import java.nio.file.Path;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.image.nifti.Quaternions;

/** One transform of an ITK file: y = M (x - c) + c + t, with M given in one of several ways. */
final class LinearTransform {
  private final String name;
  private final double[] parameters;
  private final double[] fixed;

  /** The name is such as "AffineTransform_double_3_3"; the fixed parameters start with c. */
  LinearTransform(String name, double[] parameters, double[] fixed) {
    this.name = name;
    this.parameters = parameters;
    this.fixed = fixed;
  }

  boolean isComposite() {
    return name.startsWith("CompositeTransform");
  }

  Affine toAffine(Path file) {
    if (name.endsWith("_2_2")) {
      throw Failure.badFile(file, "holds a 2D transform; Warpline needs a 3D one");
    }
    return switch (kind()) {
      case "AffineTransform", "MatrixOffsetTransformBase", "Rigid3DTransform" ->
          placed(matrix(expect(file, 12)), 9);
      case "Euler3DTransform" -> placed(euler(expect(file, 6)), 3);
      case "VersorRigid3DTransform" -> placed(Quaternions.rotation(expect(file, 6)), 3);
      case "Similarity3DTransform" -> placed(similarity(expect(file, 7)), 3);
      case "TranslationTransform" -> translation(expect(file, 3), 0);
      case "IdentityTransform" -> Affine.IDENTITY;
      default ->
          throw Failure.badFile(
              file,
              "holds a transform of the kind \""
                  + FileFailures.shown(kind())
                  + "\"; save it as an AffineTransform or, if it is not linear, as a warp");
    };
  }

  private String kind() {
    return name.split("_", 2)[0];
  }

  private double[] expect(Path file, int count) {
    if (parameters.length != count) {
      throw Failure.badFile(
          file, "its " + kind() + " has " + parameters.length + " Parameters instead of " + count);
    }
    boolean hasCentre = !kind().equals("TranslationTransform");
    if (hasCentre && fixed.length != 3 && fixed.length != 4) {
      throw Failure.badFile(file, "has " + fixed.length + " FixedParameters instead of 3");
    }
    return parameters;
  }

  private Affine placed(Affine matrix, int translationAt) {
    Affine toCentre = translation(fixed, 0);
    return translation(parameters, translationAt)
        .after(toCentre)
        .after(matrix)
        .after(toCentre.inverse());
  }

  private static Affine translation(double[] values, int at) {
    return Affine.translation(values[at], values[at + 1], values[at + 2]);
  }

  private static Affine matrix(double[] m) {
    return new Affine(m[0], m[1], m[2], 0, m[3], m[4], m[5], 0, m[6], m[7], m[8], 0);
  }

  private static Affine similarity(double[] values) {
    return Quaternions.rotation(values).after(Affine.scaling(values[6], values[6], values[6]));
  }

  /** Rz Rx Ry, unless a fourth fixed parameter asks for Rz Ry Rx. */
  private Affine euler(double[] radians) {
    Affine x = about(0, radians[0]);
    Affine y = about(1, radians[1]);
    boolean isZyx = fixed.length == 4 && fixed[3] != 0;
    return about(2, radians[2]).after(isZyx ? y.after(x) : x.after(y));
  }

  private static Affine about(int axis, double radians) {
    int j = (axis + 1) % 3;
    int k = (axis + 2) % 3;
    double[] rows = Affine.IDENTITY.toArray();
    rows[4 * j + j] = StrictMath.cos(radians);
    rows[4 * k + k] = StrictMath.cos(radians);
    rows[4 * j + k] = -StrictMath.sin(radians);
    rows[4 * k + j] = StrictMath.sin(radians);
    return new Affine(rows);
  }
}

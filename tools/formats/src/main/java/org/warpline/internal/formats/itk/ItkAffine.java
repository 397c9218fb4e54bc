package org.warpline.internal.formats.itk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.MatlabFile;

/** ITK's files of linear transforms, from fixed to moving points: LPS there, RAS in Java. */
public final class ItkAffine {
  private static final Affine LPS_AND_RAS = Affine.scaling(-1, -1, 1);

  private ItkAffine() {}

  /** Whether a name ends as those of ITK's transform files do. */
  public static boolean isAffineName(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.endsWith(".txt") || name.endsWith(".tfm") || name.endsWith(".mat");
  }

  /** Reads text or a MATLAB file, whatever its name. */
  public static Affine read(Path file) {
    List<LinearTransform> transforms;
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile() || attributes.size() > Limits.METADATA_BYTES) {
        throw Failure.badFile(file, "is not an ITK affine file, which is a few lines long");
      }
      transforms = MatlabFile.isOne(file) ? readMatlab(file) : TransformText.read(file);
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
    Affine map = LPS_AND_RAS.after(composed(file, transforms)).after(LPS_AND_RAS);
    if (!Limits.isInvertible(map)) {
      throw Failure.badFile(file, "its matrix is singular or not finite");
    }
    return map;
  }

  /** Of a composite's members, ITK applies the last one first. */
  private static Affine composed(Path file, List<LinearTransform> transforms) {
    boolean isComposite = !transforms.isEmpty() && transforms.getFirst().isComposite();
    if (!isComposite && transforms.size() != 1) {
      throw Failure.badFile(file, "holds " + transforms.size() + " ITK transforms instead of one");
    }
    Affine map = Affine.IDENTITY;
    for (LinearTransform member : transforms.subList(isComposite ? 1 : 0, transforms.size())) {
      map = map.after(member.toAffine(file));
    }
    return map;
  }

  /** The parameters are named after the kind of transform, and followed by "fixed". */
  private static List<LinearTransform> readMatlab(Path file) {
    Map<String, double[]> variables = MatlabFile.read(file);
    List<LinearTransform> transforms = new ArrayList<>();
    variables.forEach(
        (name, parameters) -> {
          if (name.contains("Transform")) {
            transforms.add(
                new LinearTransform(
                    name, parameters, variables.getOrDefault("fixed", new double[0])));
          }
        });
    if (transforms.size() > 1) {
      throw Failure.badFile(file, "holds several ITK transforms; save them as text or one by one");
    }
    return transforms;
  }

  public static void write(Path file, Affine map) {
    try {
      Files.writeString(file, text(map));
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** With the centre at the origin and every digit, so that reading gives the same doubles. */
  public static String text(Affine map) {
    Affine lps = LPS_AND_RAS.after(map).after(LPS_AND_RAS);
    StringBuilder parameters = new StringBuilder();
    for (int i = 0; i < 12; i++) {
      parameters.append(' ').append(i < 9 ? lps.get(i / 3, i % 3) : lps.get(i - 9, 3));
    }
    return "#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_3_3\n"
        + ("Parameters:" + parameters + "\nFixedParameters: 0 0 0\n");
  }
}

package org.warpline.internal.formats.itk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.MatlabFile;
import org.warpline.internal.formats.MatrixText;

/** ITK's files of linear transforms, from fixed to moving points: LPS there, RAS in Java. */
public final class ItkAffine {
  static final Affine LPS_AND_RAS = Affine.scaling(-1, -1, 1);

  private ItkAffine() {}

  /** Reads text or a MATLAB file, whatever its name. */
  public static Affine read(Path file) {
    List<Affine> maps = readAll(file);
    if (maps.size() != 1) {
      throw Failure.badFile(file, "holds " + maps.size() + " ITK transforms instead of one");
    }
    return maps.getFirst();
  }

  /** One map, or one for each volume of a series if the file lists them without a composite. */
  public static List<Affine> readAll(Path file) {
    List<LinearTransform> transforms = isMatlab(file) ? readMatlab(file) : TransformText.read(file);
    if (transforms.isEmpty()) {
      throw Failure.badFile(file, "is a MATLAB file without an ITK transform");
    }
    if (!transforms.getFirst().isComposite()) {
      return transforms.stream().map(member -> inRas(file, member.toAffine(file))).toList();
    }
    // Of a composite's members, ITK applies the last one first.
    Affine map = Affine.IDENTITY;
    for (LinearTransform member : transforms.subList(1, transforms.size())) {
      map = map.after(member.toAffine(file));
    }
    return List.of(inRas(file, map));
  }

  private static boolean isMatlab(Path file) {
    try {
      return Files.isRegularFile(file)
          && Files.size(file) <= Limits.METADATA_BYTES
          && MatlabFile.isOne(file);
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  static Affine inRas(Path file, Affine lps) {
    return Link.checked(file, LPS_AND_RAS.after(lps).after(LPS_AND_RAS));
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
    MatrixText.write(file, text(map));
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

package org.warpline.internal.formats.itk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.MatrixText;

/** The text form of ITK's transform files, as ITK writes it and as editors save it again. */
final class TransformText {
  private final Path file;
  private final List<LinearTransform> transforms = new ArrayList<>();
  private @Nullable String name;
  private double[] parameters = new double[0];
  private double[] fixed = new double[0];

  private TransformText(Path file) {
    this.file = file;
  }

  static List<LinearTransform> read(Path file) {
    String text = MatrixText.read(file);
    TransformText parsed = new TransformText(file);
    int number = 0;
    for (String line : text.lines().toList()) {
      parsed.take(line.strip(), ++number);
    }
    parsed.endTransform();
    if (parsed.transforms.isEmpty()) {
      throw Failure.badFile(file, whatElse(text));
    }
    return parsed.transforms;
  }

  private void take(String line, int number) {
    String[] keyAndValue = line.split(":", 2);
    String value = keyAndValue.length == 2 ? keyAndValue[1].strip() : "";
    switch (keyAndValue[0].strip().toLowerCase(Locale.ROOT)) {
      case "transform" -> {
        endTransform();
        name = value;
      }
      case "parameters" -> parameters = MatrixText.numbers(file, value, number);
      case "fixedparameters" -> fixed = MatrixText.numbers(file, value, number);
      default -> {
        // A misspelt FixedParameters must not pass for a centre at the origin.
        if (name != null && !line.isEmpty() && !line.startsWith("#")) {
          throw Failure.badFile(
              file, "line " + number + " is not understood: " + FileFailures.shown(line));
        }
      }
    }
  }

  private void endTransform() {
    if (name != null) {
      transforms.add(new LinearTransform(name, parameters, fixed));
    }
    parameters = new double[0];
    fixed = new double[0];
  }

  private static String whatElse(String text) {
    if (text.startsWith("MNI Transform File")) {
      return "is an MNI transform; convert it with FreeSurfer's lta_convert --inmni --outlta";
    }
    if (text.contains("(TransformParameters")) {
      return "is a parameter file of elastix; make a warp of it with transformix -def all";
    }
    return "is not an ITK affine file, an LTA or a 4x4 matrix: it has no line that starts with \"Transform:\"";
  }
}

package org.warpline.internal.formats.itk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.PlainText;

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

  static List<LinearTransform> read(Path file) throws IOException {
    String text = PlainText.decode(Files.readAllBytes(file));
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
      case "parameters" -> parameters = numbers(value, number);
      case "fixedparameters" -> fixed = numbers(value, number);
      default -> {
        // A misspelt FixedParameters must not pass for a centre at the origin.
        if (name != null && !line.isEmpty() && !line.startsWith("#") && !line.equals("\u001a")) {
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

  private double[] numbers(String list, int line) {
    String[] items = list.isEmpty() ? new String[0] : list.replace('\u2212', '-').split("\\s+");
    double[] numbers = new double[items.length];
    for (int i = 0; i < items.length; i++) {
      try {
        // ITK under some locales has written decimal commas. Spaces alone part its numbers.
        numbers[i] = Double.parseDouble(items[i].replace(',', '.'));
      } catch (NumberFormatException e) {
        throw Failure.badFile(
            file, "line " + line + ": " + FileFailures.shown(items[i]) + " is not a number");
      }
    }
    return numbers;
  }

  private static String whatElse(String text) {
    if (text.startsWith("HDF", 1)) {
      return "is an HDF5 transform; split it with ANTs' CompositeTransformUtil --disassemble";
    }
    if (text.contains("(TransformParameters")) {
      return "is a parameter file of elastix; make a warp of it with transformix -def all";
    }
    if (!text.isBlank() && text.chars().allMatch(c -> " \t\r\n0123456789.eE+-".indexOf(c) >= 0)) {
      return "is a bare matrix, which FSL and Greedy each mean differently;"
          + " convert it to an ITK affine, as with c3d_affine_tool -oitk";
    }
    return "is not an ITK affine file: it has no line that starts with \"Transform:\"";
  }
}

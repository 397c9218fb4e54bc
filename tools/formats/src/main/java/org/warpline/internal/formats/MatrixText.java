package org.warpline.internal.formats;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;

/** Small text files of numbers, as tools write them and as editors save them again. */
public final class MatrixText {
  private MatrixText() {}

  public static String read(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile() || attributes.size() > Limits.METADATA_BYTES) {
        throw Failure.badFile(file, "is not an affine file, which is at most 4 MB of text");
      }
      // DOS programs end a text file with Ctrl-Z.
      return PlainText.decode(Files.readAllBytes(file)).replace("\u001a", "");
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  public static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** The lines without comments and outer spaces, blank ones included. */
  public static List<String> lines(String text) {
    return text.lines().map(line -> line.split("#", 2)[0].strip()).toList();
  }

  /** The numbers of one line, which spaces alone part. */
  public static double[] numbers(Path file, String list, int line) {
    String[] items = list.isEmpty() ? new String[0] : list.replace('\u2212', '-').split("\\s+");
    double[] numbers = new double[items.length];
    for (int i = 0; i < items.length; i++) {
      try {
        // Under some locales tools have written decimal commas.
        numbers[i] = Double.parseDouble(items[i].replace(',', '.'));
      } catch (NumberFormatException e) {
        throw Failure.badFile(
            file, "line " + line + ": " + FileFailures.shown(items[i]) + " is not a number");
      }
    }
    return numbers;
  }

  /** The 4×4 matrices that stand one below the other in the lines from {@code from} on. */
  public static List<Affine> matrices(Path file, List<String> lines, int from) {
    List<Affine> matrices = new ArrayList<>();
    double[] rows = new double[12];
    int row = 0;
    for (int i = from; i < lines.size(); i++) {
      double[] numbers = numbers(file, lines.get(i), i + 1);
      if (numbers.length == 0) {
        continue;
      }
      if (numbers.length != 4) {
        throw Failure.badFile(
            file, "line " + (i + 1) + " has " + numbers.length + " numbers, and a row has 4");
      }
      if (row < 3) {
        System.arraycopy(numbers, 0, rows, 4 * row++, 4);
        continue;
      }
      double off = Math.abs(numbers[0]) + Math.abs(numbers[1]) + Math.abs(numbers[2]);
      if (!(off + Math.abs(numbers[3] - 1) < 1e-4)) {
        throw Failure.badFile(file, "line " + (i + 1) + " is not 0 0 0 1, an affine's last row");
      }
      matrices.add(Link.checked(file, new Affine(rows)));
      row = 0;
    }
    if (row > 0 || matrices.isEmpty()) {
      throw Failure.badFile(file, "is cut off: its matrix has " + row + " rows instead of 4");
    }
    return matrices;
  }

  /** Four lines with every digit. */
  public static String text(Affine map) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 3; row++) {
      text.append(words(Arrays.copyOfRange(map.toArray(), 4 * row, 4 * row + 4))).append('\n');
    }
    return text + "0 0 0 1\n";
  }

  /** Numbers with spaces between them. */
  public static String words(double... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(number -> BigDecimal.valueOf(number).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(" "));
  }
}

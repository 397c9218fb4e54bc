package org.warpline.internal.formats.points;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.FileFailures;

/** A file of points, with whatever else it holds. */
public abstract sealed class PointFile permits PointTable, SlicerMarkups, Gifti, FreeSurferSurface {
  static final int MAX_POINTS = 5_000_000;
  static final int MAX_BYTES = 256 << 20;

  /** Far beyond any image, and far below where arithmetic overflows. */
  private static final double FARTHEST_MM = 1e9;

  private static final int DECIMALS = 6;

  final Path file;

  /** As the file has them: x, y and z of each point in turn. */
  private double[] stored = new double[0];

  private IntFunction<Affine> toRas = _ -> Affine.IDENTITY;

  PointFile(Path file) {
    this.file = file;
  }

  /** Whether a file is named as one of points, or starts as a surface of FreeSurfer. */
  public static boolean isOne(Path file) {
    return isNamed(file, "csv|tsv|txt|fcsv|json|gii") || FreeSurferSurface.recognises(file);
  }

  /**
   * Reads any of the formats.
   *
   * @param coordinates for a file that does not state its own
   * @param codePage of a table that is not Unicode; null to assume the Western one, with a warning
   */
  public static PointFile read(
      Path file, @Nullable Coordinates coordinates, @Nullable Charset codePage, Progress progress) {
    if (isNamed(file, "csv|tsv|txt|fcsv")) {
      return new PointTable(file, coordinates, codePage, progress);
    }
    if (codePage != null) {
      throw Failure.badFile(file, "is not named as a table, and --input-encoding is for tables");
    }
    if (isNamed(file, "json")) {
      return new SlicerMarkups(file, coordinates, progress);
    }
    return isNamed(file, "gii")
        ? new Gifti(file, coordinates, progress)
        : new FreeSurferSurface(file, coordinates, progress);
  }

  /** The x, the y and the z of all points, in RAS millimetres. */
  public final double[][] points() {
    double[][] points = new double[3][stored.length / 3];
    for (int i = 0; i < stored.length; i++) {
      int at = i - i % 3;
      points[i % 3][i / 3] =
          toRas.apply(i / 3).coordinate(i % 3, stored[at], stored[at + 1], stored[at + 2]);
    }
    return points;
  }

  /** Refuses a name under which other programs would expect another format. */
  public abstract void requireName(Path out);

  /** Writes the file again with other points, in its own system. */
  public final void write(double[][] points, Path out) {
    double[] values = new double[stored.length];
    Map<Affine, Affine> inverses = new HashMap<>();
    for (int i = 0; i < points[0].length; i++) {
      Affine back = inverses.computeIfAbsent(toRas.apply(i), Affine::inverse);
      System.arraycopy(back.apply(points[0][i], points[1][i], points[2][i]), 0, values, 3 * i, 3);
    }
    if (!Arrays.stream(values).allMatch(value -> Float.isFinite((float) value))) {
      throw Failure.badFile(file, "the transform takes some of its points to infinity");
    }
    try (OutputStream stream = new BufferedOutputStream(Files.newOutputStream(out))) {
      write(values, out, stream);
    } catch (IOException e) {
      throw Failures.cannotWrite(out, e);
    }
  }

  abstract void write(double[] values, Path name, OutputStream out) throws IOException;

  /** Takes the points of the file, and for each the map to the world. */
  final void hold(double[] values, IntFunction<Affine> toWorld) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= FARTHEST_MM)) {
        throw Failure.badFile(
            file,
            place(i / 3)
                + ": "
                + "xyz".charAt(i % 3)
                + " is too large to be a position in millimetres.");
      }
    }
    stored = values;
    toRas = toWorld;
  }

  /** Where a user finds a point in the file. */
  String place(int point) {
    return "point " + (point + 1);
  }

  final void requireCount(long points) {
    if (points < 0 || points > MAX_POINTS) {
      throw Failure.badFile(file, "claims " + points + " points; the limit is " + MAX_POINTS);
    }
  }

  final byte[] bytes() {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile() || attributes.size() > MAX_BYTES) {
        throw Failure.badFile(file, "is not a file of at most " + (MAX_BYTES >> 20) + " MB");
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  static boolean isNamed(Path file, String endings) {
    return file.toString().matches("(?is).*\\.(" + endings + ")");
  }

  static String text(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(DECIMALS, RoundingMode.HALF_EVEN);
    return rounded.stripTrailingZeros().toPlainString();
  }
}

package org.warpline.internal.formats.registration;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.MatrixText;

/** A grid as FreeSurfer describes it in transforms and surfaces: by axes, sizes and centre. */
public final class VolumeGeometry {
  private static final List<String> KEYS =
      List.of("volume", "voxelsize", "xras", "yras", "zras", "cras");

  private VolumeGeometry() {}

  /** From the lines "key = numbers" from {@code from} on; null if they call themselves invalid. */
  public static @Nullable Grid read(Path file, List<String> lines, int from) {
    Map<String, double[]> values = new HashMap<>();
    for (int i = from;
        i < lines.size() && !values.containsKey("cras") && !lines.get(i).contains("volume info");
        i++) {
      String[] pair = lines.get(i).split("\\s*=\\s*", 2);
      if (pair.length == 2 && (KEYS.contains(pair[0]) || pair[0].equals("valid"))) {
        values.put(pair[0], MatrixText.numbers(file, pair[1], i + 1));
      }
    }
    if (Arrays.equals(values.get("valid"), new double[] {0})) {
      return null;
    }
    double[][] rows = new double[KEYS.size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = values.getOrDefault(KEYS.get(i), new double[0]);
      if (rows[i].length != 3) {
        throw Failure.badFile(file, "its volume info lacks three numbers for " + KEYS.get(i));
      }
    }
    return grid(file, rows);
  }

  /** From three numbers each: the shape, the spacing, the x, y and z axis, and the centre. */
  public static Grid grid(Path file, double[]... values) {
    double[] size = values[0];
    Shape shape = Limits.checkedShape(file, (long) size[0], (long) size[1], (long) size[2], 1);
    double[] rows = new double[12];
    Arrays.setAll(
        rows, i -> i % 4 == 3 ? values[5][i / 4] : values[2 + i % 4][i / 4] * values[1][i % 4]);
    return Limits.checkedGrid(file, shape, new Affine(rows).after(fromCentre(shape)));
  }

  /** From the surface RAS of a grid, which FreeSurfer also calls tkreg RAS, to its world. */
  public static Affine surfaceToWorld(Grid grid) {
    Affine axes =
        new Affine(
            -grid.spacingMm(0), 0, 0, 0, 0, 0, grid.spacingMm(2), 0, 0, -grid.spacingMm(1), 0, 0);
    return grid.voxelToWorld().after(axes.after(fromCentre(grid.shape())).inverse());
  }

  static String text(Grid grid) {
    Shape shape = grid.shape();
    Affine centred = grid.voxelToWorld().after(fromCentre(shape).inverse());
    StringBuilder text = new StringBuilder("valid = 1  # volume info valid\nfilename = unknown\n");
    for (int key = 0; key < KEYS.size(); key++) {
      double[] values = new double[3];
      for (int i = 0; i < 3; i++) {
        values[i] =
            switch (key) {
              case 0 -> shape.along(i);
              case 1 -> grid.spacingMm(i);
              case 5 -> centred.get(i, 3);
              default -> centred.get(i, key - 2) / grid.spacingMm(key - 2);
            };
      }
      text.append(KEYS.get(key)).append(" = ").append(MatrixText.words(values)).append('\n');
    }
    return text.toString();
  }

  private static Affine fromCentre(Shape shape) {
    return Affine.translation(-shape.nx() / 2.0, -shape.ny() / 2.0, -shape.nz() / 2.0);
  }
}

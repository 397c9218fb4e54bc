package org.warpline.internal.app;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.ImageStatistics;
import org.warpline.internal.formats.registration.TransformFiles;
import org.warpline.internal.formats.registration.TransformName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "info",
    description = {
      "Show how Warpline reads an image, a warp, an ITK transform or an .lta.",
      "It reads every voxel, so it also finds a damaged file. Matrices are in RAS millimetres."
    },
    footerHeading = "%nExamples:%n",
    footer = {"  warpline info scan.nii.gz", "  warpline info result/warp.nii.gz --json"})
final class InfoCommand implements Runnable {
  private static final int KEY_WIDTH = 12;
  private static final MathContext SHOWN_DIGITS = new MathContext(7);

  @Parameters(paramLabel = "FILE", description = "The file to describe.")
  private Path file;

  @Option(names = "--json", description = "Print one JSON object, with every digit.")
  private boolean json;

  @Mixin private Flags reading = new Flags(ImageReading.GROUP);
  @Mixin HelpOptions help = new HelpOptions();
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("file", file);
    if (TransformFiles.isOne(file)) {
      describeAffine(facts);
    } else {
      describeImage(facts);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? Json.text(facts) : asText(facts));
    out.flush();
  }

  private void describeAffine(Map<String, Object> facts) {
    List<Link> links = TransformFiles.read(TransformName.of(file));
    if (links.size() > 1
        || !(links.getFirst() instanceof Link.Affines one)
        || one.maps().size() > 1) {
      facts.put("format", "ITK transforms");
      facts.put(
          "links",
          links.stream().map(InfoCommand::describe).collect(Collectors.joining(", then ")));
      return;
    }
    Affine map = one.maps().getFirst();
    facts.put("format", file.toString().matches("(?is).*\\.lta") ? "FreeSurfer LTA" : "ITK affine");
    facts.put("affine", rows(map));
    facts.put("determinant", map.determinant());
  }

  private static String describe(Link link) {
    return switch (link) {
      case Link.Affines affines -> affines.maps().size() + " affine map(s)";
      case Link.Displacements field -> "a field of " + field.fixedGrid().shape() + " voxels";
    };
  }

  private void describeImage(Map<String, Object> facts) {
    ImageHeader header = new ImageReading(reading.values()).header(file);
    for (String warning : header.warnings()) {
      spec.commandLine().getErr().println("warning: " + file + ": " + warning);
    }
    ImageStatistics values = ImageStatistics.of(header);
    Grid grid = header.grid();
    facts.put("format", header.format());
    facts.put("field", header.volume().field());
    if (!header.volume().units().isEmpty()) {
      facts.put("units", header.volume().units());
    }
    facts.put("shape", sizes(grid.shape(), header.components()));
    facts.put("type", header.type().toString());
    if (header.isScaled()) {
      facts.put("slope", header.storage().coding().slope());
      facts.put("intercept", header.storage().coding().intercept());
    }
    facts.put("spacing_mm", List.of(grid.spacingMm(0), grid.spacingMm(1), grid.spacingMm(2)));
    facts.put("axes", axisCodes(grid.voxelToWorld()));
    facts.put("affine", rows(grid.voxelToWorld()));
    facts.put("min", values.min());
    facts.put("max", values.max());
    facts.put("sum", values.sum());
    facts.put("non_finite", values.nonFinite());
    if (json || !header.volume().attributes().isEmpty()) {
      facts.put("attributes", header.volume().attributes());
    }
    if (json) {
      facts.put("warnings", header.warnings());
    }
  }

  private static List<Integer> sizes(Shape shape, int components) {
    return components == 1
        ? List.of(shape.nx(), shape.ny(), shape.nz())
        : List.of(shape.nx(), shape.ny(), shape.nz(), components);
  }

  private static List<double[]> rows(Affine map) {
    List<double[]> rows = new ArrayList<>();
    for (int row = 0; row < 3; row++) {
      rows.add(new double[] {map.get(row, 0), map.get(row, 1), map.get(row, 2), map.get(row, 3)});
    }
    rows.add(new double[] {0, 0, 0, 1});
    return rows;
  }

  /** Where each axis points, such as "LAS". Each takes the nearest direction that is still free. */
  private static String axisCodes(Affine voxelToWorld) {
    StringBuilder codes = new StringBuilder();
    List<Integer> free = new ArrayList<>(List.of(0, 1, 2));
    for (int axis = 0; axis < 3; axis++) {
      int nearest = free.getFirst();
      for (int row : free) {
        if (Math.abs(voxelToWorld.get(row, axis)) > Math.abs(voxelToWorld.get(nearest, axis))) {
          nearest = row;
        }
      }
      free.remove(Integer.valueOf(nearest));
      codes.append((voxelToWorld.get(nearest, axis) < 0 ? "LPI" : "RAS").charAt(nearest));
    }
    return codes.toString();
  }

  private static String asText(Map<String, Object> facts) {
    StringBuilder text = new StringBuilder();
    facts.forEach(
        (key, value) ->
            text.append(String.format(Locale.ROOT, "%-" + KEY_WIDTH + "s%s\n", key, shown(value))));
    return text.toString();
  }

  private static String shown(Object value) {
    String nextLine = "\n" + " ".repeat(KEY_WIDTH);
    return switch (value) {
      case Path path -> path.toString();
      case Double number -> shownNumber(number);
      case double[] row -> shownRow(row);
      case List<?> items ->
          items.stream()
              .map(InfoCommand::shown)
              .collect(Collectors.joining(items.getFirst() instanceof double[] ? nextLine : " x "));
      case Map<?, ?> members ->
          members.entrySet().stream()
              .map(member -> shown(member.getKey()) + " = " + shown(member.getValue()))
              .collect(Collectors.joining(nextLine));
      default -> FileFailures.shown(value.toString());
    };
  }

  /** Whole numbers, such as label ids and their sums, keep every digit. */
  private static String shownNumber(double number) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    if (number == Math.rint(number) && Math.abs(number) < 0x1p53) {
      return Long.toString((long) number);
    }
    BigDecimal rounded = BigDecimal.valueOf(number).round(SHOWN_DIGITS).stripTrailingZeros();
    return Math.abs(number) > 1e-6 && Math.abs(number) < 1e15
        ? rounded.toPlainString()
        : rounded.toString();
  }

  private static String shownRow(double[] row) {
    StringBuilder text = new StringBuilder();
    for (double entry : row) {
      BigDecimal rounded = BigDecimal.valueOf(entry).setScale(5, RoundingMode.HALF_EVEN);
      text.append(String.format(Locale.ROOT, " %11s", rounded.toPlainString()));
    }
    return text.substring(1);
  }
}

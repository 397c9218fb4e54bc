package org.warpline.internal.postprocess.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.warpline.internal.core.Json;
import org.warpline.internal.report.Html;

/** The solver's history on a logarithmic axis, with a band for each of its stages. */
final class ConvergenceChart {
  private static final int LEFT = 52;
  private static final int WIDTH = 1040;
  private static final int TOP = 24;
  private static final int HEIGHT = 200;
  private static final int DEEPEST_DECADE = -8;
  private static final int LEAST_WIDTH_OF_TITLE = 150;

  private final List<Map<String, Object>> steps = new ArrayList<>();
  private final int lowDecade;
  private final double highLog;

  ConvergenceChart(List<?> history) {
    for (Object entry : history) {
      steps.add(Json.object(Map.of("step", entry), "step"));
    }
    double low = 0.5;
    double high = 1;
    for (Map<String, Object> step : steps) {
      for (String key : List.of("mismatch_ratio", "gradient_ratio")) {
        double value = Json.number(step, key);
        if (value > 0 && Double.isFinite(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
    }
    lowDecade = Math.max(DEEPEST_DECADE, (int) Math.floor(Math.log10(low)));
    highLog = Math.log10(high) + 0.05;
  }

  String html() {
    if (steps.isEmpty()) {
      return "<p class=\"note\">The solver took no step.</p>\n";
    }
    StringBuilder svg = new StringBuilder();
    StringBuilder lines = new StringBuilder();
    int from = 0;
    for (int to = 1, band = 0; to <= steps.size(); to++) {
      if (to == steps.size() || !stage(to).equals(stage(from))) {
        svg.append(band(from, to, band++));
        lines.append(line("gradient_ratio", "second", from, to));
        lines.append(line("mismatch_ratio", "first", from, to));
        from = to;
      }
    }
    for (int decade = lowDecade; decade <= highLog; decade++) {
      double y = height(Math.pow(10, decade));
      svg.append(
          Html.format(
              "<path class=\"rule\" d=\"M%d %.1fh%d\"/><text x=\"%d\" y=\"%.1f\""
                  + " text-anchor=\"end\">%s</text>\n",
              LEFT, y, WIDTH, LEFT - 6, y + 4, BigDecimal.ONE.scaleByPowerOfTen(decade)));
    }
    return Html.format(
        """
        <p class="note"><i class="key first"></i>Mismatch and <i class="key second"></i>gradient, \
        at each of %d iterations, as shares of their first values in a band: one grid and one β.</p>
        <svg class="chart" id="convergence" viewBox="0 0 %d %d" role="img" aria-label="Convergence">
        %s%s</svg>
        """,
        steps.size(), LEFT + WIDTH, TOP + HEIGHT + 10, svg, lines);
  }

  private List<Object> stage(int step) {
    return Stream.of("stage", "grid", "beta")
        .map(key -> steps.get(step).getOrDefault(key, ""))
        .<Object>map(value -> value instanceof int[] sizes ? Arrays.toString(sizes) : value)
        .toList();
  }

  private String band(int from, int to, int number) {
    double width = position(to) - position(from);
    String grid = stage(from).get(1).toString().replaceAll("[\\[\\]]", "").replaceAll("x|, ", "×");
    String title =
        Html.escape(Html.format("%s, β = %.2g", grid, Json.number(steps.get(from), "beta")));
    String band =
        Html.format(
            "<rect class=\"band%d\" x=\"%.1f\" y=\"0\" width=\"%.1f\" height=\"%d\">"
                + "<title>%s</title></rect>\n",
            number % 2, position(from), width, TOP + HEIGHT, title);
    return width < LEAST_WIDTH_OF_TITLE
        ? band
        : band + Html.format("<text x=\"%.1f\" y=\"16\">%s</text>\n", position(from) + 6, title);
  }

  private String line(String key, String series, int from, int to) {
    StringBuilder points = new StringBuilder();
    StringBuilder dots = new StringBuilder();
    for (int step = from; step < to; step++) {
      double value = Json.number(steps.get(step), key);
      if (Double.isFinite(value)) {
        points.append(Html.format("%.1f,%.1f ", position(step + 0.5), height(value)));
        dots.append(
            Html.format(
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\"><title>%s %.3g</title></circle>",
                position(step + 0.5), height(value), key, value));
      }
    }
    return Html.format("<g class=\"%s\"><polyline points=\"%s\"/>%s</g>\n", series, points, dots);
  }

  private double position(double step) {
    return LEFT + WIDTH * step / steps.size();
  }

  private double height(double value) {
    double log = value > 0 ? Math.max(lowDecade, Math.log10(value)) : lowDecade;
    return TOP + HEIGHT * (highLog - log) / (highLog - lowDecade);
  }
}

package org.warpline.internal.bench.scaling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.solver.MemoryEstimate;
import org.warpline.internal.solver.SolverSettings;

/** Writes the table of docs/sizing.md from the model and the solver's memory estimate. */
public final class SizingTable {
  private static final String HEADER =
      """
      | Grid | Ranks | Heap per rank, `paper` | Heap per rank, `default` | Messages per rank \
      | Sent per rank | Modelled time and efficiency, MPI | The same, MPJ Express |
      |---|--:|--:|--:|--:|--:|--:|--:|
      """;

  private static final List<SizingModel> ROWS =
      List.of(
          SizingModel.of(256, 1),
          SizingModel.of(256, 16),
          SizingModel.of(256, 128),
          SizingModel.of(512, 4),
          SizingModel.of(512, 32),
          SizingModel.of(512, 256),
          SizingModel.of(1024, 32),
          SizingModel.of(1024, 128),
          SizingModel.of(1024, 512),
          SizingModel.of(1024, 2048));

  private SizingTable() {}

  /** Takes the page to bring up to date. */
  public static void main(String[] args) throws IOException {
    Path page = Path.of(args[0]);
    Files.writeString(
        page,
        Files.readString(page)
            .replaceFirst("(?m)^\\| Grid \\|.*\\n(\\|.*\\n)*", Matcher.quoteReplacement(text())));
  }

  static String text() {
    StringBuilder table = new StringBuilder(HEADER);
    for (SizingModel model : ROWS) {
      SizingModel.Traffic sent = model.perRank(SizingModel.Operations.PAPER);
      table.append(
          String.format(
              Locale.ROOT,
              "| %d³ | %,d | %.1f GB | %.1f GB | %,.0f | %.1f GB | %s | %s |\n",
              model.size(),
              model.ranks(),
              heapGigabytes(model, Preset.PAPER),
              heapGigabytes(model, Preset.DEFAULT),
              sent.messages(),
              sent.bytes() / 1e9,
              time(model, SizingModel.Rates.MPI),
              time(model, SizingModel.Rates.MPJ)));
    }
    return table.toString();
  }

  private static String time(SizingModel model, SizingModel.Rates rates) {
    double seconds = model.computeSeconds() + model.communicationSeconds(rates);
    return String.format(
        Locale.ROOT, "%.0f s, %.0f%%", seconds, 100 * model.computeSeconds() / seconds);
  }

  /** Rounded up, since less would not do. */
  private static double heapGigabytes(SizingModel model, Preset preset) {
    Shape shape = new Shape(model.size(), model.size(), model.size());
    long bytes =
        new MemoryEstimate(shape, 1, 0, SolverSettings.of(preset)).bytesPerRank(model.ranks());
    return Math.ceil((double) bytes / 1e8) / 10;
  }
}

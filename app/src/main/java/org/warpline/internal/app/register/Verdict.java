package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.warpline.internal.core.Json;
import org.warpline.internal.postprocess.Output;

/** The two lines with which a registration ends. */
final class Verdict {
  private Verdict() {}

  static String of(Map<String, Object> metrics, Path folder, boolean hasReport) {
    double dice = Json.number(metrics, "dice_mean");
    return String.format(
        Locale.ROOT,
        "Registered in %.1f s: %scorrelation %.3f, Jacobian %.2f to %.2f, %.0f folds.\n%s",
        Json.number(Json.object(metrics, "seconds"), "total"),
        Double.isNaN(dice) ? "" : String.format(Locale.ROOT, "mean Dice %.3f, ", dice),
        Json.number(metrics, "correlation_after"),
        Json.number(metrics, "det_min"),
        Json.number(metrics, "det_max"),
        Json.number(metrics, "folds"),
        hasReport
            ? "Look at " + folder.resolve(Output.REPORT.fileName())
            : "The result is in " + folder);
  }
}

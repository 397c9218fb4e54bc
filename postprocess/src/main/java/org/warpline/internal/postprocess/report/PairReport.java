package org.warpline.internal.postprocess.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Workers;
import org.warpline.internal.postprocess.measure.Anatomy;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Html;
import org.warpline.internal.transform.Warp;

/** The page of one pair. It needs no script: its switches are radio buttons and CSS. */
public final class PairReport {
  /** The sagittal cut lies this share of the view to the side, clear of a brain's fissure. */
  private static final double OFF_MIDLINE = 0.12;

  private static final double MARGIN = 1.14;
  private static final int PIXELS = 280;

  private final String fixedName;
  private final String movingName;
  private final Map<String, Object> metrics;
  private final StringBuilder sections = new StringBuilder();
  private double affineDice = Double.NaN;

  /** Starts a page on the figures of metrics.json. */
  public PairReport(String fixedName, String movingName, Map<String, Object> metrics) {
    this.fixedName = fixedName;
    this.movingName = movingName;
    this.metrics = metrics;
  }

  /** The three planes through the anatomy. */
  public static List<SlicePlane> planes(Anatomy anatomy, int pixels) {
    double sideMm = MARGIN * anatomy.widthMm();
    double[] centre = anatomy.centre();
    List<SlicePlane> planes = new ArrayList<>();
    for (SlicePlane.View view : SlicePlane.View.values()) {
      double[] through = centre.clone();
      if (view == SlicePlane.View.SAGITTAL) {
        through[0] -= OFF_MIDLINE * anatomy.extentMm(0);
      }
      planes.add(new SlicePlane(view, through, sideMm, pixels));
    }
    return planes;
  }

  public void addSlices(Anatomy fixed, Anatomy moving, Warp warp, Workers workers) {
    List<SlicePlane> planes = planes(fixed, PIXELS);
    String[][] figures = new String[3][planes.size()];
    workers.forEach(
        planes.size(),
        (_, plane) -> {
          PairSlices slices = new PairSlices(planes.get(plane), fixed, moving, warp);
          figures[0][plane] = slices.comparison();
          figures[1][plane] = slices.deformedGrid();
          figures[2][plane] = slices.jacobian();
        });
    sections.append(
        Html.format(
            """
            <section id="comparison"><h2>Before and after</h2>
            <div class="switches"><div role="radiogroup" aria-label="Image">
            <label><input type="radio" name="shown" id="show-before">Before</label>
            <label><input type="radio" name="shown" id="show-affine">Affine</label>
            <label><input type="radio" name="shown" id="show-after" checked>After</label>
            <label><input type="radio" name="shown" id="show-fixed">Fixed</label>
            </div><label><input type="checkbox" id="show-outline">Outline of the fixed image</label></div>
            <div class="planes">%s</div>
            <p class="note">Hold the mouse button on a picture to see the fixed image in its place. \
            The arrow keys step through the switch.</p></section>
            <section id="deformation"><h2>Deformed grid</h2>
            <p class="note">A square grid on the fixed image, carried onto the moving image. \
            The affine part is taken out.</p>
            <div class="planes">%s</div></section>
            <section id="jacobian"><h2>Jacobian determinant</h2>
            <p class="note">Red where the moving anatomy is larger than the fixed, blue where it is \
            smaller, beyond the factor of %s that the affine part accounts for.</p>
            <div class="planes">%s</div>
            %s</section>
            """,
            String.join("", figures[0]),
            String.join("", figures[1]),
            number("affine_scale", 2),
            String.join("", figures[2]),
            Colours.legend("¼", "½", "1", "2", "4")));
  }

  public void addOverlap(Overlap affine, Overlap whole) {
    affineDice = affine.meanDice();
    addSection("Overlap per label", OverlapChart.html(affine, whole));
  }

  public void write(Path file) {
    addSection("Convergence", new ConvergenceChart(Json.list(metrics, "history")).html());
    String body =
        Html.format(
            """
            <header><p>Registration report</p><h1>%s <span>onto</span> %s</h1></header>
            <div class="figures">
            %s</div>
            %s""",
            Html.escape(movingName), Html.escape(fixedName), figures(), sections);
    String style = Html.resource(PairReport.class, "pair.css");
    Html.write(file, Html.page(movingName + " onto " + fixedName, style, body));
  }

  private void addSection(String title, String html) {
    sections.append(Html.format("<section><h2>%s</h2>\n%s</section>\n", title, html));
  }

  private String figures() {
    String dice =
        Html.figure(
            "Mean Dice",
            number("dice_mean", 3),
            Html.number(affineDice, 3) + " after the affine step");
    long repaired = (long) Json.number(metrics, "repaired_voxels");
    String stop = String.valueOf(metrics.getOrDefault("stop_reason", "")).replace('_', ' ');
    return (Double.isNaN(affineDice) ? "" : dice)
        + Html.figure(
            "Correlation",
            number("correlation_after", 3),
            number("correlation_before", 3) + " after the affine step")
        + Html.figure(
            "Jacobian in the anatomy",
            number("det_min_anatomy", 2) + " to " + number("det_max_anatomy", 2),
            "spread of its logarithm " + number("log_det_sd", 2))
        + Html.figure(
            "Folded voxels",
            number("folds", 0),
            repaired == 0 ? "every voxel was tested" : repaired + " voxels were smoothed")
        + Html.figure(
            "Solver",
            metrics.getOrDefault("converged", false).equals(true) ? "Converged" : "Stopped",
            stop.toLowerCase(Locale.ROOT));
  }

  private String number(String key, int decimals) {
    return Html.number(Json.number(metrics, key), decimals);
  }
}

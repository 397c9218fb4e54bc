package org.warpline.internal.postprocess.cohort.report;

import static org.warpline.internal.report.Html.escape;
import static org.warpline.internal.report.Html.figure;
import static org.warpline.internal.report.Html.format;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.postprocess.cohort.field.Field;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.model.Fit;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.study.Findings;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.postprocess.cohort.study.Morphometry;
import org.warpline.internal.postprocess.cohort.study.Reference;
import org.warpline.internal.report.Colours;
import org.warpline.internal.report.Html;

/** The page of a cohort: which samples need a look, and what the study found. */
public final class CohortReport {
  private static final String PAGE = "report.html";

  public static final List<String> FILE_NAMES = List.of(PAGE, SampleCards.THUMBNAILS);

  private final Findings findings;
  private final @Nullable Reference reference;
  private final boolean isTemplate;

  public CohortReport(Findings findings, @Nullable Reference reference, boolean isTemplate) {
    this.findings = findings;
    this.reference = reference;
    this.isTemplate = isTemplate;
  }

  public void write(Path folder) {
    List<Member> members = findings.worstFirst();
    SampleCards.copyThumbnails(members, folder);
    String title = members.size() + (members.size() == 1 ? " sample" : " samples");
    String body =
        format(
            """
            <header><p>Cohort report</p><h1>%s <span>%s</span></h1></header>
            <div class="figures">%s</div>
            %s<section id="samples"><h2>Samples, worst first</h2>
            <p class="note">Each scan after registration, under the outline of its reference. \
            A card opens the report of that pair. All figures are in <a href="qc.csv">qc.csv</a>.</p>
            %s</section>
            %s%s""",
            title,
            escape(groups()),
            figures(),
            notes(),
            SampleCards.html(members),
            maps(),
            quality(members));
    String style = Html.resource(CohortReport.class, "cohort.css");
    Html.write(folder.resolve(PAGE), Html.page("Cohort of " + title, style, body));
  }

  private String groups() {
    List<String> counts =
        findings.roster().members().stream()
            .filter(member -> !member.group().isEmpty())
            .collect(Collectors.groupingBy(Member::group, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(group -> group.getValue() + " " + group.getKey())
            .toList();
    return Design.listed(counts);
  }

  private String figures() {
    int failed = findings.failed().size();
    int registered = findings.roster().members().size() - failed;
    String figures =
        figure(
                "Registered",
                Integer.toString(registered),
                failed == 0 ? "none failed" : failed + " failed")
            + figure(
                "Flagged",
                Integer.toString(findings.flagged().size()),
                "unlike the rest of the cohort")
            + figure(
                "In the maps",
                Integer.toString(findings.pooled().size()),
                findings.voters() == 0 ? "" : "labels fused from " + findings.voters());
    Findings.Model model = findings.model();
    if (model == null) {
      return figures;
    }
    Morphometry.TermMap first = model.maps().getFirst();
    return figures
        + figure(
            "Significant clusters",
            Integer.toString(first.clusters().size()),
            first.fit().term().description());
  }

  private String notes() {
    return findings.notes().isEmpty()
        ? ""
        : findings.notes().stream()
            .map(note -> "<li>" + escape(note))
            .collect(Collectors.joining("\n", "<section id=\"notes\"><ul>", "</ul></section>\n"));
  }

  private String maps() {
    if (reference == null) {
      return "";
    }
    MapPictures pictures = new MapPictures(reference);
    StringBuilder html = new StringBuilder();
    Findings.Model model = findings.model();
    if (model != null) {
      for (Morphometry.TermMap map : model.maps()) {
        html.append(
            new TermSection(model, map, reference, findings.settings().withAffine())
                .html(pictures));
      }
      html.append(method(model));
    }
    html.append(
        format(
            "<section id=\"reference\"><h2>%s</h2>%s</section>\n",
            isTemplate ? "Template" : "Reference", pictures.plain()));
    Morphometry.Moments moments = findings.moments();
    if (moments != null) {
      double meanEnd = scaleEnd(moments.mean(), reference);
      double sdEnd = scaleEnd(moments.sd(), reference);
      html.append(
          format(
              """
              <section id="moments"><h2>Mean log-Jacobian</h2>
              <p class="note">Red where the cohort is larger than the reference, blue where smaller.</p>
              %s%s<h2>Its standard deviation</h2>
              <p class="note">Red where the samples differ most from each other.</p>%s%s</section>
              """,
              pictures.coloured(moments.mean(), -meanEnd, meanEnd, "Mean log-Jacobian"),
              Colours.legend(format("−%.2f", meanEnd), "0", format("+%.2f", meanEnd)),
              pictures.coloured(moments.sd(), 0, sdEnd, "Standard deviation of the log-Jacobian"),
              Colours.legend("0", format("%.2f", sdEnd / 2), format("%.2f", sdEnd))));
    }
    return html.toString();
  }

  private String method(Findings.Model model) {
    return format(
        """
        <p class="note" id="method">Model: log-Jacobian ~ %s, %s the affine part, smoothed by %s mm \
        (FWHM), in %d samples with %d degrees of freedom. Significant means p &lt; %.2f, two-sided and \
        family-wise over each map or table of regions, by %d permutations from seed %d.</p>
        """,
        escape(model.design().formula()),
        findings.settings().withAffine() ? "with" : "without",
        StripChart.text(model.smoothingMm()),
        model.members().size(),
        model.design().degreesOfFreedom(),
        Fit.ALPHA,
        findings.settings().permutations().count(),
        findings.settings().permutations().seed());
  }

  /** A round end of a colour scale that holds nearly all of the tested cells. */
  private static double scaleEnd(Field field, Reference reference) {
    double[] sizes =
        reference.tested().stream().mapToDouble(cell -> Math.abs(field.values()[cell])).toArray();
    Arrays.sort(sizes);
    return Math.max(1, Math.ceil(10 * sizes[(int) (0.995 * sizes.length)])) / 10;
  }

  private static String quality(List<Member> members) {
    String strips =
        Arrays.stream(Measure.values())
            .map(
                measure ->
                    new StripChart(members, member -> member.get(measure))
                        .strip(measure.title(), members))
            .collect(Collectors.joining());
    return strips.isEmpty()
        ? ""
        : format(
            """
            <section id="quality"><h2>How the samples compare</h2>
            <p class="note">A sample is flagged, in red, when it lies more than %.1f robust standard \
            deviations to the bad side of the median.</p><div class="strips">%s</div></section>
            """,
            Outliers.LIMIT, strips);
  }
}

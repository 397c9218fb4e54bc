package org.warpline.internal.postprocess.cohort.report;

import static org.warpline.internal.report.Html.escape;
import static org.warpline.internal.report.Html.format;
import static org.warpline.internal.report.Html.number;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.warpline.internal.core.Failures;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.study.Member;

/** A card for each sample. Its picture is a file of its own, loaded when it scrolls into view. */
final class SampleCards {
  static final String THUMBNAILS = "thumbnails";

  /** The rest are folded away, so that the study's results stay in reach. */
  private static final int SHOWN_AT_ONCE = 12;

  private SampleCards() {}

  /** The address of a sample's report, or else its folder. It needs no escaping in HTML. */
  static String link(Member member) {
    String folder = URLEncoder.encode(member.name(), StandardCharsets.UTF_8).replace("+", "%20");
    return "../samples/" + folder + (member.summary().hasReport() ? "/report.html" : "/");
  }

  static void copyThumbnails(List<Member> members, Path folder) {
    try {
      Files.createDirectories(folder.resolve(THUMBNAILS));
      for (Member member : members) {
        if (member.ok()) {
          Files.copy(member.summary().thumbnail(), folder.resolve(thumbnail(member)));
        }
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(folder.resolve(THUMBNAILS), e);
    }
  }

  static String html(List<Member> worstFirst) {
    int shown = Math.min(SHOWN_AT_ONCE, worstFirst.size());
    List<Member> rest = worstFirst.subList(shown, worstFirst.size());
    String first = cards(worstFirst.subList(0, shown));
    return rest.isEmpty()
        ? first
        : format(
            "%s<details><summary>The other %d</summary>%s</details>",
            first, rest.size(), cards(rest));
  }

  private static String cards(List<Member> members) {
    return members.stream()
        .map(SampleCards::card)
        .collect(Collectors.joining("", "<div class=\"cards\">\n", "</div>\n"));
  }

  private static String card(Member member) {
    String heading =
        format(
            "<h3><bdi>%s</bdi> <small>%s</small></h3>",
            escape(member.name()), escape(member.group()));
    String reason = escape(member.verdict().reason());
    if (!member.ok()) {
      return format(
          "<div class=\"card failed\">%s<p><b>Failed:</b> %s</p></div>\n", heading, reason);
    }
    double dice = member.get(Measure.DICE_MEAN);
    String figures =
        "correlation "
            + number(member.get(Measure.CORRELATION), 3)
            + (Double.isNaN(dice) ? "" : " · Dice " + number(dice, 3));
    return format(
        """
        <a class="card%s" href="%s"><span class="picture"><img loading="lazy" alt="" src="%s">\
        <i>L</i><i>R</i><i>L</i><i>R</i><i>P</i><i>A</i></span>%s<p>%s</p></a>
        """,
        member.flagged() ? " flagged" : "",
        link(member),
        thumbnail(member),
        heading,
        member.flagged() ? "<b>Flagged:</b> " + reason : figures);
  }

  private static String thumbnail(Member member) {
    return THUMBNAILS + "/" + member.number() + ".png";
  }
}

package org.warpline.internal.postprocess.cohort.report;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.study.Member;

/** A sample on the page. Its picture is a file of its own, loaded when it scrolls into view. */
record SampleCard(Member member) {
  static final String THUMBNAILS = "thumbnails";

  /** The address of its report, or else of its folder. */
  String link() {
    String folder = URLEncoder.encode(member.name(), StandardCharsets.UTF_8).replace("+", "%20");
    return "../samples/" + folder + (member.summary().hasReport() ? "/report.html" : "/");
  }

  String thumbnail() {
    return THUMBNAILS + "/" + member.number() + ".png";
  }

  /** For sorting, in the order of {@link Measure}. */
  double[] measures() {
    return Arrays.stream(Measure.values()).mapToDouble(member::get).toArray();
  }

  double correlation() {
    return member.get(Measure.CORRELATION);
  }

  double dice() {
    return member.get(Measure.DICE_MEAN);
  }

  boolean hasDice() {
    return !Double.isNaN(dice());
  }
}

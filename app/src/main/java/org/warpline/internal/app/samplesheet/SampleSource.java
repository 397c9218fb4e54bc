package org.warpline.internal.app.samplesheet;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.image.ImageFiles;

/**
 * Where a cohort's samples are listed.
 *
 * @param input a samplesheet, a pattern, a BIDS folder or a folder of images
 * @param codePage of a sheet that is not Unicode; null to work it out
 * @param covariates the columns that the model will use; empty for all
 * @param timeUnit null unless the study is longitudinal
 */
public record SampleSource(
    Path input,
    @Nullable Charset codePage,
    String bidsSuffix,
    List<String> covariates,
    @Nullable TimeScale timeUnit) {
  public static final int MAX_SAMPLES = 100_000;
  public static final String USUAL_BIDS_SUFFIX = "T1w";

  /** The samples, with whatever is wrong with them added to the findings. */
  public List<Sample> read(Findings findings) {
    Covariates wanted = new Covariates(covariates, timeUnit != null);
    List<Sample> samples = list(wanted, findings);
    if (samples.isEmpty()) {
      throw Failure.badFile(
          input,
          Files.isRegularFile(input) ? "has no samples below its header." : "has no images.");
    }
    if (samples.size() > MAX_SAMPLES) {
      throw Failure.badFile(input, "has more than the limit of " + MAX_SAMPLES + " images.");
    }
    SampleChecks.check(samples, findings);
    if (timeUnit != null) {
      samples = Subjects.of(samples, timeUnit, findings);
    }
    wanted.check(traitNames(samples), findings);
    return samples;
  }

  /** The group and covariates that any sample has, in the order of their names. */
  public static Set<String> traitNames(List<Sample> samples) {
    Set<String> names = new TreeSet<>();
    samples.forEach(sample -> names.addAll(sample.traits().keySet()));
    return names;
  }

  private List<Sample> list(Covariates named, Findings findings) {
    if (Files.isDirectory(input)) {
      Path folder = FileNames.absolute(input);
      return BidsFolder.isOne(folder)
          ? BidsFolder.read(folder, bidsSuffix, named, findings)
          : new ImageSearch(folder, "*").samples(findings);
    }
    if (ImageSearch.isPattern(input)) {
      return ImageSearch.of(input).samples(findings);
    }
    if (Files.exists(input) && ImageFiles.isImageName(input.toString())) {
      throw Failure.badFile(
          input,
          "is an image, not a samplesheet. Put a pattern in quotes, as in --input 'scans/*.nii.gz'.");
    }
    return Samplesheet.read(input, codePage, named, findings);
  }
}

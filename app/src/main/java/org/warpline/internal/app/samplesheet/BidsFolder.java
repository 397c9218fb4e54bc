package org.warpline.internal.app.samplesheet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.table.Sheet;

/**
 * The anatomical scans of a BIDS data set, with the traits in its participants.tsv and
 * sessions.tsv.
 */
final class BidsFolder {
  private static final String PARTICIPANTS = "participants.tsv";
  private static final String PARTICIPANT_ID = "participant_id";
  private static final String SESSION_ID = "session_id";

  private BidsFolder() {}

  static boolean isOne(Path folder) {
    return Files.exists(folder.resolve("dataset_description.json")) || !subjects(folder).isEmpty();
  }

  static List<Sample> read(Path root, String suffix, Covariates covariates, Findings findings) {
    Map<String, Map<String, String>> traits =
        traits(root.resolve(PARTICIPANTS), PARTICIPANT_ID, "sub-", covariates, findings);
    String files = "anat/sub-*_" + suffix + ".{nii,nii.gz}";
    ImageSearch whole = new ImageSearch(root, files);
    List<Sample> samples = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    List<String> repeated = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (String subject : subjects(root)) {
      List<Path> images =
          new ArrayList<>(new ImageSearch(root.resolve(subject), files).images(findings));
      images.addAll(new ImageSearch(root.resolve(subject), "ses-*/" + files).images(findings));
      List<Path> scans = BidsScans.among(images);
      images.stream()
          .filter(image -> !scans.contains(image))
          .forEach(image -> passedOver.add(String.valueOf(image.getFileName())));
      Map<String, Map<String, String>> sessions =
          traits(
              root.resolve(subject).resolve(subject + "_sessions.tsv"),
              SESSION_ID,
              "ses-",
              covariates,
              findings);
      if (scans.isEmpty()) {
        findings.warn(subject + " has no " + suffix + " image and is left out.");
      } else if (!traits.containsKey(subject) && Files.exists(root.resolve(PARTICIPANTS))) {
        unlisted.add(subject);
      } else if (scans.size() > 1
          && !covariates.longitudinal()
          && !(traits.getOrDefault(subject, Map.of()).isEmpty() && sessions.isEmpty())) {
        repeated.add(subject);
      }
      for (Path image : scans) {
        String stem = ImageFiles.stem(String.valueOf(image.getFileName()));
        String name = stem.substring(0, stem.lastIndexOf('_'));
        Map<String, String> own = new LinkedHashMap<>(traits.getOrDefault(subject, Map.of()));
        own.putAll(sessions.getOrDefault(root.relativize(image).getName(1).toString(), Map.of()));
        own.remove(SESSION_ID);
        if (covariates.longitudinal()) {
          own.put(Subjects.SUBJECT, subject);
        } else {
          own.remove(Subjects.DATE);
        }
        samples.add(whole.sample(samples.size(), name, image, own));
      }
    }
    findings.warnOf(passedOver, "left out, as a phase image, a later echo or a resampled copy.");
    findings.warnOf(unlisted, "no row in " + PARTICIPANTS + ", so no group or covariates.");
    findings.warnOf(
        repeated,
        "several scans of one subject, which the model takes for independent samples."
            + " For valid p-values, give --longitudinal, or list one scan of each subject in a samplesheet.");
    return samples;
  }

  private static List<String> subjects(Path root) {
    try {
      return Folders.names(root).stream()
          .filter(name -> name.startsWith("sub-") && Files.isDirectory(root.resolve(name)))
          .toList();
    } catch (IOException e) {
      throw Failures.cannotRead(root, e);
    }
  }

  /** The traits in a table, if it is there, by ids that start with a prefix such as "sub-". */
  private static Map<String, Map<String, String>> traits(
      Path file, String idColumn, String prefix, Covariates covariates, Findings findings) {
    Map<String, Map<String, String>> byId = new HashMap<>();
    if (Files.exists(file)) {
      Sheet sheet = Sheet.read(file, List.of(idColumn), SampleSource.MAX_SAMPLES);
      Function<Sheet.Row, Place> places =
          row -> new Place(0, file.getFileName() + " row " + row.number());
      Traits traits = new Traits(sheet, covariates, places, findings);
      int column = sheet.column(idColumn);
      for (Sheet.Row row : sheet.rows()) {
        String written = row.cell(column);
        String id = written.startsWith(prefix) ? written : prefix + written;
        if (!written.isEmpty() && byId.put(id, traits.of(row)) != null) {
          findings.problem(places.apply(row), id + " is also in an earlier row.");
        }
      }
    }
    return byId;
  }
}

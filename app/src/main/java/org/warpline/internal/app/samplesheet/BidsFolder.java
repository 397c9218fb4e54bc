package org.warpline.internal.app.samplesheet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.table.Sheet;

/** The anatomical scans of a BIDS data set, with the traits in its participants.tsv. */
final class BidsFolder {
  private static final String PARTICIPANTS = "participants.tsv";
  private static final String PARTICIPANT_ID = "participant_id";

  private BidsFolder() {}

  static boolean isOne(Path folder) {
    return Files.exists(folder.resolve("dataset_description.json")) || !subjects(folder).isEmpty();
  }

  static List<Sample> read(Path root, String suffix, List<String> covariates, Findings findings) {
    Map<String, Map<String, String>> traits = traits(root, covariates, findings);
    String files = "anat/sub-*_" + suffix + ".{nii,nii.gz}";
    ImageSearch whole = new ImageSearch(root, files);
    List<Sample> samples = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    List<String> repeated = new ArrayList<>();
    for (String subject : subjects(root)) {
      List<Path> images =
          new ArrayList<>(new ImageSearch(root.resolve(subject), files).images(findings));
      images.addAll(new ImageSearch(root.resolve(subject), "ses-*/" + files).images(findings));
      if (images.isEmpty()) {
        findings.warn(subject + " has no " + suffix + " image and is left out.");
      } else if (!traits.containsKey(subject) && Files.exists(root.resolve(PARTICIPANTS))) {
        unlisted.add(subject);
      } else if (images.size() > 1 && !traits.getOrDefault(subject, Map.of()).isEmpty()) {
        repeated.add(subject);
      }
      for (Path image : images) {
        String stem = ImageFiles.stem(String.valueOf(image.getFileName()));
        String name = stem.substring(0, stem.lastIndexOf('_'));
        samples.add(
            whole.sample(samples.size(), name, image, traits.getOrDefault(subject, Map.of())));
      }
    }
    findings.warnOf(unlisted, "no row in " + PARTICIPANTS + ", so no group or covariates.");
    findings.warnOf(
        repeated,
        "several scans of one subject, which the model takes for independent samples."
            + " For valid p-values, list one scan of each subject in a samplesheet.");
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

  private static Map<String, Map<String, String>> traits(
      Path root, List<String> covariates, Findings findings) {
    Map<String, Map<String, String>> bySubject = new HashMap<>();
    if (Files.exists(root.resolve(PARTICIPANTS))) {
      Sheet sheet =
          Sheet.read(root.resolve(PARTICIPANTS), List.of(PARTICIPANT_ID), SampleSource.MAX_SAMPLES);
      Traits traits = new Traits(sheet, covariates, BidsFolder::placeOf, findings);
      int column = sheet.column(PARTICIPANT_ID);
      for (Sheet.Row row : sheet.rows()) {
        String id = row.cell(column);
        String subject = id.startsWith("sub-") ? id : "sub-" + id;
        if (!id.isEmpty() && bySubject.put(subject, traits.of(row)) != null) {
          findings.problem(placeOf(row), subject + " is also in an earlier row.");
        }
      }
    }
    return bySubject;
  }

  private static Place placeOf(Sheet.Row row) {
    return new Place(0, PARTICIPANTS + " row " + row.number());
  }
}

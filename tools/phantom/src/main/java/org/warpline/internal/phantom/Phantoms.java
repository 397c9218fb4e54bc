package org.warpline.internal.phantom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.Csv;

/** A generated study: controls and patients, a labelled reference, and their samplesheet. */
public final class Phantoms {
  public static final String SAMPLESHEET = "samples.csv";
  public static final String REFERENCE = "reference.nii.gz";
  public static final String REFERENCE_LABELS = "reference_labels.nii.gz";
  public static final String LABEL_NAMES = "labels.csv";

  /** How the study was made. It also marks a folder's files as generated. */
  public static final String RECIPE = "phantoms.json";

  private static final String IMAGE_ENDING = ".nii.gz";
  private static final String LABELS_ENDING = "_labels.nii.gz";

  /**
   * What to generate.
   *
   * @param size voxels along each axis
   * @param count brains, controls and patients by turns
   * @param wrongAnatomy whether a knee follows them, filed as a control without labels
   */
  public record Request(int size, int count, long seed, boolean wrongAnatomy) {
    public int scans() {
      return count + (wrongAnatomy ? 1 : 0);
    }
  }

  private Phantoms() {}

  /** The files that a study of so many scans can have, the recipe last. */
  public static List<String> fileNames(int scans) {
    List<String> names = new ArrayList<>(List.of(REFERENCE, REFERENCE_LABELS, LABEL_NAMES));
    for (int i = 0; i < scans; i++) {
      names.addAll(List.of(name(i) + IMAGE_ENDING, name(i) + LABELS_ENDING));
    }
    names.addAll(List.of(SAMPLESHEET, RECIPE));
    return names;
  }

  public static void write(Path folder, Request study, Workers workers, Progress progress) {
    try {
      Files.createDirectories(folder);
      Phantom.reference(study.size)
          .write(folder.resolve(REFERENCE), folder.resolve(REFERENCE_LABELS), workers);
      try (Csv names = new Csv(folder.resolve(LABEL_NAMES), List.of("label", "name"));
          Csv sheet =
              new Csv(
                  folder.resolve(SAMPLESHEET),
                  List.of("sample", "image", "labels", "group", "age"))) {
        for (int i = 0; i < Brain.LABEL_NAMES.size(); i++) {
          names.add(List.of(i + 1, Brain.LABEL_NAMES.get(i)));
        }
        writeScans(folder, study, sheet, workers, progress);
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(folder, e);
    }
    Json.write(
        folder.resolve(RECIPE),
        new Recipe(study.size, study.scans(), study.seed, study.wrongAnatomy));
  }

  private record Recipe(int size, int scans, long seed, boolean wrongAnatomy) {}

  private static void writeScans(
      Path folder, Request study, Csv sheet, Workers workers, Progress progress)
      throws IOException {

    Random random = new Random(study.seed);
    for (int i = 0; i < study.scans(); i++) {
      String name = name(i);
      progress.update((i + 1.0) / (study.scans() + 1), "generating " + name);
      String image = name + IMAGE_ENDING;
      String labels = name + LABELS_ENDING;
      boolean patient = i < study.count && i % 2 == 1;
      long seed = random.nextLong();
      if (i < study.count) {
        Phantom brain = Phantom.subject(study.size, seed);
        (patient ? brain.withShrunkenStructure() : brain)
            .write(folder.resolve(image), folder.resolve(labels), workers);
      } else {
        Phantom.wrongAnatomy(study.size, seed)
            .write(folder.resolve(image), folder.resolve(labels), workers);
        Files.delete(folder.resolve(labels));
        labels = "";
      }
      sheet.add(
          List.of(name, image, labels, patient ? "patient" : "control", 55 + random.nextInt(25)));
    }
  }

  private static String name(int scan) {
    return String.format(Locale.ROOT, "sub-%02d", scan + 1);
  }
}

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
   * @param visits scans of each brain, 0.6 to 1.4 years apart
   * @param lossPercent what the left thalamus of a patient loses in a year
   */
  public record Specification(
      int size, int count, long seed, boolean wrongAnatomy, int visits, double lossPercent) {
    /** One scan of each. */
    public Specification(int size, int count, long seed, boolean wrongAnatomy) {
      this(size, count, seed, wrongAnatomy, 1, 0);
    }

    /** The first visits, with the knee. */
    public int scans() {
      return count + (wrongAnatomy ? 1 : 0);
    }
  }

  private Phantoms() {}

  /** The files that a study of so many subjects and visits can have, the recipe last. */
  public static List<String> fileNames(int subjects, int visits) {
    List<String> names = new ArrayList<>(List.of(REFERENCE, REFERENCE_LABELS, LABEL_NAMES));
    for (int i = 0; i < subjects * visits; i++) {
      String name = name(i / visits, i % visits, visits);
      names.addAll(List.of(name + IMAGE_ENDING, name + LABELS_ENDING));
    }
    names.addAll(List.of(SAMPLESHEET, RECIPE));
    return names;
  }

  public static void write(Path folder, Specification study, Workers workers, Progress progress) {
    try {
      Files.createDirectories(folder);
      Phantom.reference(study.size)
          .write(folder.resolve(REFERENCE), folder.resolve(REFERENCE_LABELS), workers);
      try (Csv names = new Csv(folder.resolve(LABEL_NAMES), List.of("label", "name"));
          Csv sheet =
              new Csv(
                  folder.resolve(SAMPLESHEET),
                  study.visits == 1
                      ? List.of("sample", "image", "labels", "group", "age")
                      : List.of("sample", "image", "subject", "time", "group", "age"))) {
        for (int i = 0; i < Brain.LABEL_NAMES.size(); i++) {
          names.add(List.of(i + 1, Brain.LABEL_NAMES.get(i)));
        }
        if (study.visits == 1) {
          writeScans(folder, study, sheet, workers, progress);
        } else {
          writeVisits(folder, study, sheet, workers, progress);
        }
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(folder, e);
    }
    Json.write(
        folder.resolve(RECIPE),
        new Recipe(
            study.size,
            study.scans(),
            study.seed,
            study.wrongAnatomy,
            study.visits,
            study.lossPercent));
  }

  private record Recipe(
      int size, int scans, long seed, boolean wrongAnatomy, int visits, double lossPercent) {}

  private static void writeScans(
      Path folder, Specification study, Csv sheet, Workers workers, Progress progress)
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

  private static void writeVisits(
      Path folder, Specification study, Csv sheet, Workers workers, Progress progress) {
    Random random = new Random(study.seed);
    for (int i = 0; i < study.scans(); i++) {
      progress.update((i + 1.0) / (study.scans() + 1), "generating " + name(i));
      boolean patient = i < study.count && i % 2 == 1;
      // Each subject has its own numbers, so that more visits leave the earlier ones as they are.
      Random own = new Random(random.nextLong());
      Phantom brain = Phantom.subject(study.size, own.nextLong());
      int age = 55 + own.nextInt(25);
      int centiyears = 0;
      for (int visit = 0; visit < study.visits; visit++) {
        String name = name(i, visit, study.visits);
        double years = centiyears / 100.0;
        double ratio =
            patient
                ? Phantom.SHRUNKEN_VOLUME_RATIO * StrictMath.pow(1 - study.lossPercent / 100, years)
                : 1;
        Phantom scan =
            i < study.count
                ? brain.visit(own.nextLong(), ratio)
                : Phantom.wrongAnatomy(study.size, own.nextLong());
        scan.write(
            folder.resolve(name + IMAGE_ENDING), folder.resolve(name + LABELS_ENDING), workers);
        sheet.add(
            List.of(
                name,
                name + IMAGE_ENDING,
                name(i),
                years,
                patient ? "patient" : "control",
                age + years));
        centiyears += 60 + own.nextInt(81);
      }
    }
  }

  private static String name(int subject, int visit, int visits) {
    return name(subject) + (visits == 1 ? "" : "_ses-" + (visit + 1));
  }

  private static String name(int scan) {
    return String.format(Locale.ROOT, "sub-%02d", scan + 1);
  }
}

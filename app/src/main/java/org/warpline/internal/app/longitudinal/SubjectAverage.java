package org.warpline.internal.app.longitudinal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.warpline.internal.app.register.PairRegistration;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Fingerprint;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.template.MeanPose;

/**
 * Builds one subject's average and registers each visit to it. No step knows which visit came
 * first. A visit that fails is left out, and the average is built again without it.
 */
final class SubjectAverage {
  /** No doubt here: the average holds the visit's own noise, which any deformation matches less. */
  private static final String LESS_ALIKE = "the deformation made the images less alike";

  private final OptionValues rigid;
  private final OptionValues deformable;
  private final ImageReading reading;
  private final OutputFolder folder;
  private final Progress progress;

  /** Why each visit is left out, by its name. */
  private final Map<String, String> leftOut = new TreeMap<>();

  SubjectAverage(OptionValues given, OutputFolder folder, Progress progress) {
    this.rigid = VisitRegistration.rigid(given);
    this.deformable = VisitRegistration.deformable(given);
    this.reading = new ImageReading(given);
    this.folder = folder;
    this.progress = progress;
  }

  Visits run(List<TimedScan> offered) {
    List<TimedScan> scans = new ArrayList<>(byContent(offered));
    while (!scans.isEmpty()) {
      Path attempt = folder.scratch().resolve("with-" + scans.size());
      List<Visits.Entry> registered =
          writeAverage(scans, attempt) ? register(scans, attempt) : List.of();
      if (!scans.removeIf(scan -> leftOut.containsKey(scan.name()))) {
        move(attempt.resolve(Visits.FOLDER), folder.file(Visits.FOLDER));
        return new Visits(
            registered,
            leftOut.entrySet().stream()
                .map(lost -> new Visits.LeftOut(lost.getKey(), lost.getValue()))
                .toList());
      }
    }
    throw Failure.badCall("no visit can be used: " + String.join("; ", leftOut.values()));
  }

  /** The readable scans, in an order that neither their times nor their names decide. */
  private List<TimedScan> byContent(List<TimedScan> offered) {
    Map<TimedScan, String> fingerprints = new LinkedHashMap<>();
    for (TimedScan scan : offered) {
      attempt(scan, () -> fingerprint(scan.image()))
          .ifPresent(found -> fingerprints.put(scan, found));
    }
    return fingerprints.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  private String fingerprint(Path image) {
    try (Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(SharedOptions.threads(rigid))) {
      Volume scan = reading.loadScalar(image, scratch, Progress.SILENT);
      if (AnalysisMask.of(scan, workers).cells().isEmpty()) {
        throw Failure.badFile(image, "is constant, so it shows no anatomy.");
      }
      return Fingerprint.of(scan);
    }
  }

  /**
   * Aligns the scans with one of them, since in a first, unaligned average each would find its own
   * ghost. That one has no say in the pose. False if a scan had to be left out.
   */
  private boolean writeAverage(List<TimedScan> scans, Path attempt) {
    progress.update(0, "averaging the visits");
    OptionValues toFirst = scans.getFirst().as(PairFiles.FIXED, rigid);
    List<Affine> toScans = new ArrayList<>(List.of(Affine.IDENTITY));
    for (TimedScan scan : scans.subList(1, scans.size())) {
      Optional<Affine> found =
          attempt(scan, () -> align(scan.as(PairFiles.MOVING, toFirst), attempt.resolve("rigid")));
      if (found.isEmpty()) {
        return false;
      }
      toScans.add(found.get());
    }
    try (Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(SharedOptions.threads(rigid))) {
      MeanPose.write(
          scans.stream().map(TimedScan::image).toList(),
          toScans,
          reading,
          folder.file(Visits.AVERAGE),
          scratch,
          workers);
    }
    return true;
  }

  private static Affine align(OptionValues pair, Path out) {
    Affine found = new PairRegistration(pair).run(out, Progress.SILENT).geometry().affineRas();
    if (!MeanPose.accepts(found)) {
      throw Failure.noUsableMap(
          "it lies rotated by about 180 degrees against another visit. Check both headers.");
    }
    return found;
  }

  /** The visits by time; without meaning if one had to be left out. */
  private List<Visits.Entry> register(List<TimedScan> scans, Path attempt) {
    OptionValues toAverage =
        deformable.with(PairFiles.FIXED.channels(), List.of(folder.file(Visits.AVERAGE)));
    double first = scans.stream().mapToDouble(TimedScan::years).min().orElseThrow();
    List<Visits.Entry> visits = new ArrayList<>();
    for (TimedScan scan : scans) {
      Progress part =
          progress.part(
              (1.0 + visits.size()) / (1 + scans.size()),
              (2.0 + visits.size()) / (1 + scans.size()));
      Path out = attempt.resolve(Visits.FOLDER).resolve(scan.name());
      Optional<Metrics> found =
          attempt(
              scan,
              () -> new PairRegistration(scan.as(PairFiles.MOVING, toAverage)).run(out, part));
      if (found.isEmpty()) {
        return List.of();
      }
      visits.add(
          new Visits.Entry(
              scan.name(),
              scan.years() - first,
              found.get().match().correlationBefore(),
              found.get().verdict().reasons().stream()
                  .filter(reason -> !reason.startsWith(LESS_ALIKE))
                  .toList()));
    }
    leaveOutRuined(visits);
    visits.sort(Comparator.comparingDouble(Visits.Entry::years).thenComparing(Visits.Entry::name));
    return visits;
  }

  /** Among three or more, a ruined scan shows by its poor match. */
  private void leaveOutRuined(List<Visits.Entry> visits) {
    Visits.Entry worst =
        Collections.min(visits, Comparator.comparingDouble(Visits.Entry::correlation));
    Outliers usual =
        new Outliers(
            visits.stream()
                .map(visit -> Map.of(Measure.CORRELATION, visit.correlation()))
                .toList());
    if (visits.size() > 2
        && usual.judge(Map.of(Measure.CORRELATION, worst.correlation())).flagged()) {
      leaveOut(
          worst.name(),
          String.format(
              Locale.ROOT,
              "unlike the other visits (correlation %.2f with their average)",
              worst.correlation()));
    }
  }

  private <T> Optional<T> attempt(TimedScan scan, Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (Failure failure) {
      if (!scan.caused(failure)) {
        throw failure;
      }
      leaveOut(scan.name(), String.valueOf(failure.getMessage()));
      return Optional.empty();
    }
  }

  private void leaveOut(String name, String reason) {
    leftOut.put(name, reason);
    progress.warn(name + " is left out: " + reason);
  }

  private static void move(Path from, Path to) {
    try {
      Files.move(from, to);
    } catch (IOException e) {
      throw Failures.cannotWrite(to, e);
    }
  }
}

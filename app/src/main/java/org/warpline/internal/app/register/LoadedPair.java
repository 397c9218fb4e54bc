package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.Originals;
import org.warpline.internal.preprocess.PreprocessInputs;
import org.warpline.internal.preprocess.Scan;
import org.warpline.internal.preprocess.Subject;

/** The files of a pair, each read once for both stages that need it. */
record LoadedPair(PreprocessInputs inputs, Originals originals) {
  /** Reads all files at once. Warnings and errors come in the same order in every run. */
  static LoadedPair read(PairFiles files, Scratch scratch, Workers workers, Progress progress) {
    Batch<Scan> scans = new Batch<>((file, notes) -> Scan.load(file, scratch, notes));
    Batch<LabelVolume> labels =
        new Batch<>((file, notes) -> ImageFiles.loadLabels(file, scratch, notes));
    files.fixed().forEach(scans::add);
    files.moving().forEach(scans::add);
    scans.add(files.fixedMask());
    scans.add(files.movingMask());
    labels.add(files.fixedLabels());
    labels.add(files.movingLabels());

    List<Reading<?>> all = new ArrayList<>(scans.readings.values());
    all.addAll(labels.readings.values());
    workers.forEach(all.size(), (_, item) -> all.get(item).run());
    all.forEach(reading -> reading.report(progress));

    Subject fixed =
        new Subject(
            files.fixed().stream().map(scans::get).toList(), scans.ifGiven(files.fixedMask()));
    Subject moving =
        new Subject(
            files.moving().stream().map(scans::get).toList(), scans.ifGiven(files.movingMask()));
    Scan fixedMask = fixed.mask();
    return new LoadedPair(
        new PreprocessInputs(fixed, moving),
        new Originals(
            fixed.channels().getFirst().volume(),
            moving.channels().getFirst().volume(),
            labels.ifGiven(files.fixedLabels()),
            labels.ifGiven(files.movingLabels()),
            fixedMask == null ? null : fixedMask.volume(),
            String.valueOf(files.fixed().getFirst().getFileName()),
            String.valueOf(files.moving().getFirst().getFileName())));
  }

  /** The files that one reader reads. */
  private static final class Batch<T> {
    private final BiFunction<Path, Progress, T> reader;
    private final Map<Path, Reading<T>> readings = new LinkedHashMap<>();

    Batch(BiFunction<Path, Progress, T> reader) {
      this.reader = reader;
    }

    void add(@Nullable Path file) {
      if (file != null) {
        readings.putIfAbsent(file, new Reading<>(file, reader));
      }
    }

    T get(Path file) {
      return Objects.requireNonNull(Objects.requireNonNull(readings.get(file)).result);
    }

    @Nullable T ifGiven(@Nullable Path file) {
      return file == null ? null : get(file);
    }
  }

  /** One file, with what its reader had to say. */
  private static final class Reading<T> implements Progress {
    private final Path file;
    private final BiFunction<Path, Progress, T> reader;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable T result;
    private @Nullable Failure refusal;

    Reading(Path file, BiFunction<Path, Progress, T> reader) {
      this.file = file;
      this.reader = reader;
    }

    void run() {
      try {
        result = reader.apply(file, this);
      } catch (Failure failure) {
        refusal = failure;
      }
    }

    void report(Progress progress) {
      warnings.forEach(progress::warn);
      if (refusal != null) {
        throw refusal;
      }
    }

    @Override
    public void update(double fraction, String activity) {}

    @Override
    public void warn(String message) {
      warnings.add(message);
    }
  }
}

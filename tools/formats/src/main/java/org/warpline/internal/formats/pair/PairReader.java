package org.warpline.internal.formats.pair;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.imaging.Scratch;

/** Reads all files at once, and each once. Warnings and errors come in one order in every run. */
final class PairReader {
  private final OptionValues given;
  private final Scratch scratch;
  private final Map<Path, Reading<Scan>> scans = new LinkedHashMap<>();
  private final Map<Path, Reading<Subject.Labels>> labels = new LinkedHashMap<>();

  PairReader(OptionValues given, Scratch scratch) {
    this.given = given;
    this.scratch = scratch;
  }

  List<Subject> read(List<PairFiles.Roles> sides, Workers workers, Progress progress) {
    progress.update(0, "reading the images");
    for (PairFiles.Roles side : sides) {
      given.get(side.channels()).forEach(this::scan);
      given.find(side.mask()).ifPresent(this::scan);
      given.find(side.excluded()).ifPresent(this::scan);
      given.find(side.labels()).ifPresent(this::labels);
    }
    List<Reading<?>> all = new ArrayList<>(scans.values());
    all.addAll(labels.values());
    workers.forEach(all.size(), (_, item) -> all.get(item).run());
    all.forEach(reading -> reading.report(progress));
    return sides.stream().map(this::subject).toList();
  }

  private Subject subject(PairFiles.Roles side) {
    return new Subject(
        given.get(side.channels()).stream().map(this::scan).map(Reading::result).toList(),
        given.find(side.mask()).map(this::scan).map(Reading::result).orElse(null),
        given.find(side.excluded()).map(this::scan).map(Reading::result).orElse(null),
        given.find(side.labels()).map(this::labels).map(Reading::result).orElse(null));
  }

  private Reading<Scan> scan(Path file) {
    return scans.computeIfAbsent(
        file,
        _ ->
            new Reading<>(
                notes -> new Scan(file, new ImageReading(given).loadScalar(file, scratch, notes))));
  }

  private Reading<Subject.Labels> labels(Path file) {
    return labels.computeIfAbsent(
        file,
        _ ->
            new Reading<>(
                notes ->
                    new Subject.Labels(
                        file, new ImageReading(given).loadLabels(file, scratch, notes))));
  }

  /** One file, with what its reader had to say. */
  private static final class Reading<T> implements Progress {
    private final Function<Progress, T> reader;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable T result;
    private @Nullable Failure refusal;

    Reading(Function<Progress, T> reader) {
      this.reader = reader;
    }

    void run() {
      try {
        result = reader.apply(this);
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

    T result() {
      return Objects.requireNonNull(result);
    }

    @Override
    public void update(double fraction, String activity) {}

    @Override
    public void warn(String message) {
      warnings.add(message);
    }
  }
}

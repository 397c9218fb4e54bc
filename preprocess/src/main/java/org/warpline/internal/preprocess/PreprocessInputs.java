package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Scratch;

/** The images of a pair. Each fixed channel is compared with the moving one in the same place. */
public record PreprocessInputs(Subject fixed, Subject moving) {
  public PreprocessInputs {
    requireMatching(fixed.channels().size(), moving.channels().size());
  }

  /** Reads the two sides at once. Warnings and errors come in the same order in every run. */
  public static PreprocessInputs load(
      List<Path> fixed,
      @Nullable Path fixedMask,
      List<Path> moving,
      @Nullable Path movingMask,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    requireMatching(fixed.size(), moving.size());
    progress.update(0, "reading the images");
    List<Reading> sides = List.of(new Reading(fixed, fixedMask), new Reading(moving, movingMask));
    workers.forEach(sides.size(), (worker, side) -> sides.get(side).load(scratch));
    return new PreprocessInputs(sides.get(0).result(progress), sides.get(1).result(progress));
  }

  static void requireMatching(int fixedChannels, int movingChannels) {
    if (fixedChannels != movingChannels || fixedChannels == 0) {
      throw Failure.badCall(
          "each channel needs a fixed and a moving image, but there are "
              + fixedChannels
              + " fixed and "
              + movingChannels
              + " moving. Give --fixed and --moving equally often.");
    }
  }

  /** One side, with what its reader had to say. */
  private static final class Reading implements Progress {
    private final List<Path> channels;
    private final @Nullable Path mask;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Subject subject;
    private @Nullable Failure failure;

    Reading(List<Path> channels, @Nullable Path mask) {
      this.channels = channels;
      this.mask = mask;
    }

    void load(Scratch scratch) {
      try {
        subject = Subject.load(channels, mask, scratch, this);
      } catch (Failure refusal) {
        failure = refusal;
      }
    }

    Subject result(Progress progress) {
      warnings.forEach(progress::warn);
      if (subject == null) {
        throw Objects.requireNonNull(failure);
      }
      return subject;
    }

    @Override
    public void update(double fraction, String activity) {}

    @Override
    public void warn(String message) {
      warnings.add(message);
    }
  }
}

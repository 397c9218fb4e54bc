package org.warpline.internal.solver.checkpoint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.checkpoint.CheckpointFolder.Index;
import org.warpline.internal.solver.optimise.Journal;

/** One solve's checkpoints. It goes on only from one of the same images and settings. */
public final class Checkpoints {
  private static final String START = "start";
  private static final String STATE = "state";

  private final Checkpointing checkpointing;
  private final @Nullable CheckpointFolder folder;
  private final Duration interval;
  private final Communicator ranks;
  private final JsonObject fallbacks;
  private final JsonObject identity;

  /** The checkpoint to go on from, if there is one. */
  private @Nullable Index found;

  private long generation;
  private boolean unfinished;
  private long savedNanos = System.nanoTime();
  private long stepStartNanos = savedNanos;

  /**
   * The identity holds the settings and a digest of the inputs. A setting that a checkpoint does
   * not know counts as having its fallback.
   */
  public Checkpoints(
      Checkpointing checkpointing,
      Supplier<JsonObject> identity,
      JsonObject fallbacks,
      Duration interval,
      Communicator ranks,
      Progress progress) {
    this.checkpointing = checkpointing;
    this.interval = interval;
    this.ranks = ranks;
    this.fallbacks = Json.parse(Json.text(fallbacks), JsonObject.class);
    Path path = checkpointing.folder();
    folder = path == null ? null : new CheckpointFolder(path);
    this.identity = folder == null ? JsonObject.EMPTY : identity.get();
    if (folder != null) {
      if (ranks.rank() == 0) {
        folder.create();
      }
      // Only rank 0 looks for what may be missing: an NFS client would remember that it was.
      if (ranks.any(ranks.rank() == 0 && Files.exists(folder.index()))) {
        Index index = usable(folder, progress);
        boolean damaged = ranks.any(index == null);
        found =
            damaged && index != null ? ignored(progress, folder.index() + " is damaged") : index;
      }
      generation = (long) ranks.max((double) generation);
      unfinished = has(STATE);
    }
  }

  /** For a further solve that is quick to repeat: it can be stopped, and keeps nothing. */
  public Checkpoints withoutFiles() {
    return new Checkpoints(
        new Checkpointing(null, checkpointing.stopRequested()),
        () -> identity,
        fallbacks,
        interval,
        ranks,
        Progress.SILENT);
  }

  public boolean resumed() {
    return found != null;
  }

  public Journal journal() {
    return found != null ? Journal.of(found.journal()) : new Journal();
  }

  /** The velocity that the next or unfinished subproblem starts from, if one was kept. */
  public @Nullable VectorSpectrum start(Domain finest) {
    return folder != null && has(START) ? folder.read(START, generation, finest).getFirst() : null;
  }

  /** The state of the subproblem that was interrupted, the first time; otherwise empty. */
  public List<VectorSpectrum> takeUnfinished(Domain level) {
    if (folder == null || !unfinished) {
      return List.of();
    }
    unfinished = false;
    return folder.read(STATE, generation, level);
  }

  /** All ranks call it. The state is empty between subproblems. */
  public void save(Journal journal, @Nullable VectorSpectrum start, List<VectorSpectrum> state) {
    if (folder == null) {
      return;
    }
    generation++;
    List<String> parts = new ArrayList<>();
    if (start != null) {
      folder.write(START, generation, List.of(start));
      parts.add(START);
    }
    if (!state.isEmpty()) {
      folder.write(STATE, generation, state);
      parts.add(STATE);
    }
    if (ranks.rank() == 0) {
      folder.commit(
          new Index(
              CheckpointFolder.FORMAT_VERSION, generation, parts, identity, journal.stored()));
    }
    ranks.barrier();
    savedNanos = System.nanoTime();
    stepStartNanos = savedNanos;
  }

  /**
   * Whether the interval would run out during the next step, if that takes as long as the last. All
   * ranks ask before each step.
   */
  public boolean isDue() {
    long now = System.nanoTime();
    long endOfStep = now + (now - stepStartNanos);
    stepStartNanos = now;
    return folder != null && ranks.any(endOfStep - savedNanos >= interval.toNanos());
  }

  public boolean stopRequested() {
    return checkpointing.stopRequested().getAsBoolean();
  }

  public Failure stopped() {
    String next = folder == null ? "" : "; the same command goes on from " + checkpointing.folder();
    return new Failure(Failure.TERMINATED, "stopped on request" + next, null);
  }

  private boolean has(String part) {
    return found != null && found.parts().contains(part);
  }

  private @Nullable Index usable(CheckpointFolder files, Progress progress) {
    JsonObject json;
    int version;
    try {
      json = JsonObject.read(files.index());
      version = json.get(Integer.class, "format_version");
    } catch (Failure damaged) {
      return ignored(progress, damaged.getMessage());
    }

    if (version > CheckpointFolder.FORMAT_VERSION) {
      throw Failure.badFile(
          files.index(),
          "has checkpoint format "
              + version
              + ", but this Warpline knows only format "
              + CheckpointFolder.FORMAT_VERSION
              + ". Upgrade, or delete the checkpoint.");
    }
    try {
      Index index = json.as(Index.class);
      generation = index.generation();
      if (!fallbacks.with(index.identity()).equals(identity)) {
        return ignored(progress, files.index() + " is of other images or settings");
      }
      index.parts().forEach(part -> files.check(part, generation, ranks));
      return index;
    } catch (Failure damaged) {
      return ignored(progress, files.index() + " is damaged: " + damaged.getMessage());
    }
  }

  private static @Nullable Index ignored(Progress progress, @Nullable String cause) {
    progress.warn(cause + "; starting afresh");
    return null;
  }
}

package org.warpline.internal.solver.checkpoint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.optimise.Journal;

/** One solve's checkpoints. It goes on only from one of the same images and settings. */
public final class Checkpoints {
  private static final String START = "start";
  private static final String STATE = "state";

  private final Checkpointing checkpointing;
  private final @Nullable CheckpointFolder folder;
  private final Communicator ranks;
  private final JsonObject fallbacks;
  private final Map<String, Object> identity;

  /** The checkpoint to go on from; empty if there is none. */
  private Map<String, Object> found = Map.of();

  private long generation;
  private boolean unfinished;

  /**
   * The identity holds the settings and a digest of the inputs. A setting that a checkpoint does
   * not know counts as having its fallback.
   */
  public Checkpoints(
      Checkpointing checkpointing,
      Supplier<Map<String, Object>> identity,
      JsonObject fallbacks,
      Communicator ranks,
      Progress progress) {
    this.checkpointing = checkpointing;
    this.ranks = ranks;
    this.fallbacks = Json.parse(Json.text(fallbacks), JsonObject.class);
    Path path = checkpointing.folder();
    folder = path == null ? null : new CheckpointFolder(path);
    this.identity = folder == null ? Map.of() : Json.parse(Json.text(identity.get()));
    if (folder != null) {
      if (ranks.rank() == 0) {
        folder.create();
      }
      Map<String, Object> index =
          Files.exists(folder.index()) ? usable(folder, progress) : Map.of();
      found = ranks.any(index.isEmpty()) ? Map.of() : index;
      generation = (long) ranks.max((double) generation);
      unfinished = has(STATE);
    }
  }

  public boolean resumed() {
    return !found.isEmpty();
  }

  public Journal journal() {
    return resumed() ? Journal.fromJson(Json.object(found, "journal")) : new Journal();
  }

  /** The velocity that the next or unfinished stage starts from, if one was kept. */
  public @Nullable VectorSpectrum start(Domain finest) {
    return folder != null && has(START) ? folder.read(START, generation, finest).getFirst() : null;
  }

  /** The state of the stage that was interrupted, the first time; otherwise empty. */
  public List<VectorSpectrum> takeUnfinished(Domain level) {
    if (folder == null || !unfinished) {
      return List.of();
    }
    unfinished = false;
    return folder.read(STATE, generation, level);
  }

  /** All ranks call it. The state is empty between stages. */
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
      Map<String, Object> index = new LinkedHashMap<>();
      index.put("format_version", CheckpointFolder.FORMAT_VERSION);
      index.put("generation", generation);
      index.put("parts", parts);
      index.put("identity", identity);
      index.put("journal", journal.toJson());
      folder.commit(generation, index);
    }
    ranks.barrier();
  }

  public boolean stopRequested() {
    return checkpointing.stopRequested().getAsBoolean();
  }

  public Failure stopped() {
    String next = folder == null ? "" : "; the same command goes on from " + checkpointing.folder();
    return new Failure(Failure.TERMINATED, "stopped on request" + next, null);
  }

  private boolean has(String part) {
    return Json.list(found, "parts").contains(part);
  }

  private Map<String, Object> usable(CheckpointFolder files, Progress progress) {
    Map<String, Object> index;
    try {
      index = Json.read(files.index());
    } catch (Failure damaged) {
      return ignored(progress, damaged.getMessage());
    }
    double version = Json.number(index, "format_version");
    if (version > CheckpointFolder.FORMAT_VERSION) {
      throw Failure.badFile(
          files.index(),
          "has checkpoint format "
              + (long) version
              + ", but this Warpline knows only format "
              + CheckpointFolder.FORMAT_VERSION
              + ". Upgrade, or delete the checkpoint.");
    }
    generation = (long) Json.number(index, "generation");
    Map<String, Object> stored = Json.object(index, "identity");
    fallbacks.toMap().forEach(stored::putIfAbsent);
    if (!stored.equals(identity)) {
      return ignored(progress, files.index() + " is of other images or settings");
    }
    try {
      Json.list(index, "parts").forEach(part -> files.check(part.toString(), generation));
      Journal.fromJson(Json.object(index, "journal"));
    } catch (Failure | IllegalArgumentException | ClassCastException damaged) {
      return ignored(progress, files.index() + " is damaged: " + damaged.getMessage());
    }
    return index;
  }

  private static Map<String, Object> ignored(Progress progress, @Nullable String cause) {
    progress.warn(cause + "; starting afresh");
    return Map.of();
  }
}

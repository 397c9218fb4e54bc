package org.warpline.internal.solver.checkpoint;

import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether a solve can be interrupted.
 *
 * @param folder where checkpoints are kept; null for none
 * @param stopRequested asked by all ranks before each step, with one answer for all
 */
public record Checkpointing(@Nullable Path folder, BooleanSupplier stopRequested) {
  public static final Checkpointing NONE = new Checkpointing(null, () -> false);

  /** Deletes the checkpoint, once the result is safe. One process calls it. */
  public void discard() {
    if (folder != null) {
      CheckpointFolder.clear(folder);
    }
  }
}

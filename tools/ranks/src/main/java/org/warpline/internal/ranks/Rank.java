package org.warpline.internal.ranks;

import java.util.function.BooleanSupplier;
import org.warpline.internal.numerics.Communicator;

/**
 * What a program gets to know of the job that it is part of.
 *
 * @param signalled whether this process knows of a SIGTERM; the others may not yet
 */
public record Rank(Communicator communicator, BooleanSupplier signalled) {

  /**
   * Whether any process of the job has had a SIGTERM. All ranks call this at the same point and get
   * the same answer. Nothing ends until the program does.
   */
  public boolean stopRequested() {
    return communicator.any(signalled.getAsBoolean());
  }
}

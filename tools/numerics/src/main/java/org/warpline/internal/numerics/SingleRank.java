package org.warpline.internal.numerics;

import java.util.List;
import org.warpline.internal.numerics.Communicator.Message;

/** A job of one rank. */
public final class SingleRank implements Communicator {
  @Override
  public int rank() {
    return 0;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public Traits traits() {
    return new Traits("none", "none", false, Integer.MAX_VALUE);
  }

  @Override
  public void exchange(List<Message> sends, List<Message> receives) {
    if (!sends.isEmpty() || !receives.isEmpty()) {
      throw new IllegalArgumentException("a single rank has no peers");
    }
  }

  @Override
  public long[] allGather(long[] values) {
    return values.clone();
  }
}

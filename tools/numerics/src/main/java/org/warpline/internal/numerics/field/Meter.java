package org.warpline.internal.numerics.field;

import java.util.List;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Message;

/** The time and traffic of one kind of work on this rank. */
public final class Meter {
  private long totalNanos;
  private long communicationNanos;
  private long messages;
  private long bytes;

  /** Runs work that may communicate through this meter. */
  public void time(Runnable work) {
    long start = System.nanoTime();
    work.run();
    totalNanos += System.nanoTime() - start;
  }

  /** Runs a collective call, which counts as time but not as traffic. */
  public void timeCommunication(Runnable call) {
    long start = System.nanoTime();
    call.run();
    communicationNanos += System.nanoTime() - start;
  }

  public void exchange(Communicator ranks, List<Message> sends, List<Message> receives) {
    if (sends.isEmpty() && receives.isEmpty()) {
      return;
    }
    timeCommunication(() -> ranks.exchange(sends, receives));
    messages += sends.size();
    for (Message message : sends) {
      bytes += (long) Float.BYTES * message.length();
    }
  }

  public double computeSeconds() {
    return (totalNanos - communicationNanos) * 1e-9;
  }

  /** Includes the wait for slower ranks. */
  public double communicationSeconds() {
    return communicationNanos * 1e-9;
  }

  public long messagesSent() {
    return messages;
  }

  public long bytesSent() {
    return bytes;
  }
}

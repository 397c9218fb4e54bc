package org.warpline.internal.numerics.field;

import java.util.BitSet;
import java.util.List;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.Communicator.Pending;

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
    if (!sends.isEmpty() || !receives.isEmpty()) {
      timeCommunication(() -> ranks.exchange(sends, receives));
      count(sends, true);
    }
  }

  /**
   * {@link Communicator#start}, of which the time until the finish is left to other work.
   *
   * @param newMessages false for a further chunk of messages that are counted with another
   */
  public Pending start(
      Communicator ranks, List<Message> sends, List<Message> receives, boolean newMessages) {
    if (sends.isEmpty() && receives.isEmpty()) {
      return () -> {};
    }
    long start = System.nanoTime();
    Pending pending = ranks.start(sends, receives);
    communicationNanos += System.nanoTime() - start;
    count(sends, newMessages);
    return () -> timeCommunication(pending::finish);
  }

  private void count(List<Message> sends, boolean newMessages) {
    BitSet peers = new BitSet();
    for (Message message : sends) {
      peers.set(message.peer());
      bytes += (long) Float.BYTES * message.length();
    }
    messages += newMessages ? peers.cardinality() : 0;
  }

  public double computeSeconds() {
    return (totalNanos - communicationNanos) * 1e-9;
  }

  /** Includes the wait for slower ranks. */
  public double communicationSeconds() {
    return communicationNanos * 1e-9;
  }

  /** All that one exchange sends to one rank travels as one message. */
  public long messagesSent() {
    return messages;
  }

  public long bytesSent() {
    return bytes;
  }
}

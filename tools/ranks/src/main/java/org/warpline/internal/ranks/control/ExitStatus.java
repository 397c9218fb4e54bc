package org.warpline.internal.ranks.control;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.ranks.transport.LinkLostException;

/**
 * How the program ended on one rank, or how the whole job did.
 *
 * @param rank the rank at fault, or -1
 * @param trace the stack trace behind the message, or nothing
 */
public record ExitStatus(Cause cause, int exitCode, int rank, String message, String trace) {
  /** What brought the end about. */
  public enum Cause {
    /** The program ended in the same way on every rank. */
    ALL_ALIKE,
    /** One rank failed, died or got stuck. */
    ONE_RANK,
    /** A rank's whole process stopped answering, and may still be there. */
    SILENCE,
    /** A rank could not send, which is mostly the echo of another's fault. */
    LOST_LINK,
    /** The process that started the ranks is gone. */
    LAUNCHER
  }

  static final ExitStatus SUCCESS = new ExitStatus(Cause.ALL_ALIKE, 0, -1, "", "");

  /** Shells and the JVM report death by a signal as this plus the signal's number. */
  private static final int SIGNAL_BASE = 128;

  private static final int INTERRUPTED = 130;

  static ExitStatus fault(Cause cause, int rank, String message) {
    return new ExitStatus(cause, Failure.FAULT, rank, message, "");
  }

  static ExitStatus stoppedEarly() {
    return new ExitStatus(
        Cause.ALL_ALIKE, Failure.TERMINATED, -1, "stopped before all ranks had started", "");
  }

  public static ExitStatus died(int rank, String name) {
    return fault(Cause.ONE_RANK, rank, name + " died, or its node cannot be reached");
  }

  static ExitStatus silent(int rank, String name, int timeoutSeconds) {
    String duration = Watchdog.timeoutHint(timeoutSeconds);
    return fault(Cause.SILENCE, rank, name + " hangs: it has not answered for " + duration);
  }

  /** The death of a rank whose exit status is known. */
  public static ExitStatus exited(int rank, String name, int status) {
    String how =
        status == Failure.OUT_OF_MEMORY
            ? "killed by signal 9, which the kernel also sends when memory runs out"
            : status > SIGNAL_BASE
                ? "killed by signal " + (status - SIGNAL_BASE)
                : "exit code " + status;
    int exitCode =
        switch (status) {
          case Failure.BAD_INPUT, INTERRUPTED, Failure.OUT_OF_MEMORY, Failure.TERMINATED -> status;
          default -> Failure.FAULT;
        };
    return new ExitStatus(Cause.ONE_RANK, exitCode, rank, name + " died: " + how, "");
  }

  static ExitStatus thrown(int rank, Throwable thrown) {
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    Failure failure = Failures.explain(thrown);
    Cause cause =
        switch (thrown) {
          case Failure _ -> Cause.ALL_ALIKE;
          case LinkLostException _ -> Cause.LOST_LINK;
          default -> Cause.ONE_RANK;
        };
    return new ExitStatus(
        cause, failure.exitCode(), rank, String.valueOf(failure.getMessage()), trace.toString());
  }

  /** One rank's end as the end of the job. */
  ExitStatus blaming(String name) {
    return new ExitStatus(Cause.ONE_RANK, exitCode, rank, name + ": " + message, trace);
  }

  boolean isLike(ExitStatus other) {
    return cause == other.cause && exitCode == other.exitCode && message.equals(other.message);
  }

  public boolean failed() {
    return exitCode != 0;
  }

  public Failure asFailure() {
    return new Failure(exitCode, message, trace.isEmpty() ? null : new RemoteException(trace));
  }

  /** Carries a rank's stack trace to the process that prints it. */
  private static final class RemoteException extends Exception {
    private static final long serialVersionUID = 1;

    RemoteException(String trace) {
      super(trace.stripTrailing(), null, false, false);
    }
  }
}

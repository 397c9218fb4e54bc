package org.warpline.api;

import java.util.function.Supplier;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;

/** A call that failed. The message names the file and the cause, and no output was changed. */
public final class WarplineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kinds of failure, which match the exit codes of the commands. */
  public enum Reason {
    /** A wrong setting, a file that cannot be used, or an output that cannot be written. */
    BAD_INPUT,
    /** No map without folds was found. */
    NO_USABLE_MAP,
    /** The heap is too small. */
    OUT_OF_MEMORY,
    /** The process was told to stop. */
    STOPPED,
    /** A fault in Warpline. */
    FAULT
  }

  /** The kind of failure. */
  private final Reason reason;

  private WarplineException(Reason reason, Throwable cause) {
    super(cause.getMessage(), cause);
    this.reason = reason;
  }

  /**
   * Tells what went wrong.
   *
   * @return the kind of failure
   */
  public Reason reason() {
    return reason;
  }

  /** Runs a call into the internal packages, so that no internal exception comes out. */
  static <T> T around(Supplier<T> call) {
    try {
      return call.get();
    } catch (WarplineException translated) {
      throw translated;

    } catch (RuntimeException | OutOfMemoryError | InternalError thrown) {
      Failure failure = Failures.explain(thrown);
      Reason reason =
          switch (failure.exitCode()) {
            case Failure.BAD_INPUT -> Reason.BAD_INPUT;
            case Failure.NO_USABLE_MAP -> Reason.NO_USABLE_MAP;
            case Failure.OUT_OF_MEMORY -> Reason.OUT_OF_MEMORY;
            case Failure.TERMINATED -> Reason.STOPPED;
            default -> Reason.FAULT;
          };
      throw new WarplineException(reason, failure);
    }
  }
}

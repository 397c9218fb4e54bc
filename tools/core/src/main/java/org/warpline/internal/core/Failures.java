package org.warpline.internal.core;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts whatever was thrown into words that a user can act on. */
public final class Failures {
  private static final int DEEPEST_CAUSE = 20;

  /** The pipeline looks for these words, and tries such a task again. */
  private static final String MACHINE_FAULT = " (a fault of the machine, not of the input)";

  /** Java gives no error numbers, only the C library's words for them. */
  private static final List<String> MACHINE_ERRORS =
      List.of(
          "Input/output error",
          "Remote I/O error",
          "Stale file handle",
          "No space left on device",
          "Disk quota exceeded",
          "Too many open files",
          "Cannot allocate memory",
          "Connection timed out",
          "Host is down",
          "Interrupted system call",
          "Transport endpoint is not connected",
          "Cannot send after transport endpoint shutdown",
          "No locks available");

  private Failures() {}

  /** The failure that the first telling cause stands for; a fault of ours if there is none. */
  public static Failure explain(Throwable thrown) {
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      Failure known = recognise(cause);
      if (known != null) {
        return withBlame(known);
      }
      cause = cause.getCause();
    }
    return new Failure(
        Failure.FAULT,
        "a fault in Warpline: " + thrown + "\nPlease report it with the output of --verbose.",
        thrown);
  }

  public static Failure cannotRead(Path file, IOException cause) {
    return new Failure(Failure.BAD_INPUT, file + ": cannot be read: " + reason(cause), cause);
  }

  public static Failure cannotWrite(Path file, IOException cause) {
    return new Failure(Failure.BAD_INPUT, file + ": cannot be written: " + reason(cause), cause);
  }

  private static Failure withBlame(Failure failure) {
    String message = String.valueOf(failure.getMessage());
    boolean isMachines =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(DEEPEST_CAUSE)
            .anyMatch(Failures::isMachineFault);
    return isMachines && !message.contains(MACHINE_FAULT)
        ? new Failure(failure.exitCode(), message + MACHINE_FAULT, failure)
        : failure;
  }

  private static boolean isMachineFault(Throwable cause) {
    return cause instanceof IOException io
        ? MACHINE_ERRORS.stream().anyMatch(reason(io)::contains)
        : cause instanceof InternalError;
  }

  private static @Nullable Failure recognise(Throwable thrown) {
    return switch (thrown) {
      case Failure failure -> failure;
      case OutOfMemoryError error -> outOfMemory(error);
      case InvalidPathException path -> badInput("not a usable path: " + path.getMessage(), path);
      case FileSystemException io -> badInput(io.getFile() + ": " + reason(io), io);
      case IOException io -> badInput("cannot read or write: " + reason(io), io);
      // The JVM reports SIGBUS on a mapped file in this way.
      case InternalError error when String.valueOf(error.getMessage()).contains("unsafe memory") ->
          badInput(
              "a file in use could not be read or written: its disk is full, or it was cut short."
                  + " Check the free space of the output folder and of TMPDIR.",
              error);
      default -> null;
    };
  }

  private static Failure badInput(String message, Throwable cause) {
    return new Failure(Failure.BAD_INPUT, message, cause);
  }

  private static Failure outOfMemory(OutOfMemoryError error) {
    return new Failure(
        Failure.OUT_OF_MEMORY,
        "out of memory with a heap of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB ("
            + error.getMessage()
            + ").\nGive the job more memory, or use a quicker --preset or a larger --grid-spacing.",
        error);
  }

  private static String reason(IOException cause) {
    return switch (cause) {
      case NoSuchFileException _ -> "no such file or folder";
      case AccessDeniedException _ -> "permission denied";
      case NotDirectoryException _ -> "not a folder";
      case FileAlreadyExistsException taken -> taken.getFile() + " is in the way";
      case FileSystemException other when other.getReason() != null -> other.getReason();
      default -> Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    };
  }
}

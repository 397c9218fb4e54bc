package org.warpline.internal.core;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An end that the user can act on: a message of a line or two, and an exit code. */
public final class Failure extends RuntimeException {
  public static final int FAULT = 1;
  public static final int BAD_INPUT = 2;
  public static final int NO_USABLE_MAP = 3;
  public static final int OUT_OF_MEMORY = 137;
  public static final int TERMINATED = 143;

  private static final long serialVersionUID = 1;

  private final int exitCode;

  public Failure(int exitCode, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  public static Failure badCall(String message) {
    return new Failure(BAD_INPUT, message, null);
  }

  public static Failure badFile(Path file, String problem) {
    return badCall(file + ": " + problem);
  }

  public static Failure noUsableMap(String message) {
    return new Failure(NO_USABLE_MAP, message, null);
  }

  public static Failure outOfMemory(String message) {
    return new Failure(OUT_OF_MEMORY, message, null);
  }

  public int exitCode() {
    return exitCode;
  }
}

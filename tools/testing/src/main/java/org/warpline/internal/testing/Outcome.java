package org.warpline.internal.testing;

/** How a process ended, and what it printed. */
public record Outcome(String command, int exitCode, String out, String err) {
  /** Fails the test, with all the output, unless the exit code is this one. */
  public Outcome expect(int code) {
    if (exitCode != code) {
      throw new AssertionError(
          "exit code " + exitCode + " instead of " + code + " from " + command + "\n" + out + err);
    }
    return this;
  }
}

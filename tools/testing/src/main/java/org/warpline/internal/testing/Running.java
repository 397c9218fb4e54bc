package org.warpline.internal.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A started process. Closing it kills it and its descendants. */
public final class Running implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(10);

  private final String command;
  private final Process process;
  private final Path out;
  private final Path err;
  private final long deadlineNanos;

  Running(String command, Process process, Path out, Path err, Duration timeout) {
    this.command = command;
    this.process = process;
    this.out = out;
    this.err = err;
    this.deadlineNanos = System.nanoTime() + timeout.toNanos();
  }

  public Process process() {
    return process;
  }

  /** What it has printed so far. */
  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Waits for a condition, and fails the test if the process ends or its time runs out first. */
  public void awaitUntil(String what, BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      boolean gone = endsWithin(POLL) || System.nanoTime() - deadlineNanos > 0;
      if (gone && !condition.getAsBoolean()) {
        throw new AssertionError("never saw " + what + " from " + command + "\n" + out() + err());
      }
    }
  }

  public Outcome await() {
    awaitUntil("the end", () -> !process.isAlive());
    return new Outcome(command, process.exitValue(), out(), err());
  }

  @Override
  public void close() {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    try {
      Files.deleteIfExists(out);
      Files.deleteIfExists(err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean endsWithin(Duration wait) {
    try {
      return process.waitFor(wait);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("interrupted while waiting for " + command, e);
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

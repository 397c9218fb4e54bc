package org.warpline.internal.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** A process to start. An argument is any object's text; a collection gives several. */
public final class Program {
  private final ProcessBuilder builder = new ProcessBuilder();
  private Duration timeout = Duration.ofMinutes(10);

  private Program() {}

  public static Program of(Object... command) {
    return new Program().with(command);
  }

  /** One of the launchers in bin/. */
  public static Program bin(String name, Object... arguments) {
    return of(Checkout.bin(name)).with(arguments);
  }

  public static Program warpline(Object... arguments) {
    return bin("warpline", arguments);
  }

  /** A Python script given as text, after {@link Require#python} for the modules. */
  public static Program python(List<String> modules, String script, Object... arguments) {
    return of(Require.python(modules.toArray(String[]::new)), "-c", script).with(arguments);
  }

  /** Writes every nth voxel of an image as 18 files that all mean the same as plain.nii.gz. */
  public static void writeEquivalentFiles(Path image, Path folder, int stride) {
    Path script = Checkout.root().resolve("tools/testing/src/main/python/equivalent_files.py");
    of(Require.python("nibabel"), script, image, folder, stride).env("PYTHONUTF8", 1).succeed();
  }

  /** Adds arguments. */
  public Program with(Object... arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Collection<?> several) {
        with(several.toArray());
      } else {
        builder.command().add(argument.toString());
      }
    }
    return this;
  }

  public Program in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  public Program env(String name, Object value) {
    builder.environment().put(name, value.toString());
    return this;
  }

  public Program withoutEnv(String name) {
    builder.environment().remove(name);
    return this;
  }

  public Program timeout(Duration limit) {
    timeout = limit;
    return this;
  }

  /** Starts it with no input. */
  public Running start() {
    try {
      Path out = Files.createTempFile("warpline-test", ".out");
      Path err = Files.createTempFile("warpline-test", ".err");
      builder.redirectInput(new File("/dev/null"));
      builder.redirectOutput(out.toFile()).redirectError(err.toFile());
      return new Running(String.join(" ", builder.command()), builder.start(), out, err, timeout);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs it to its end, whatever the exit code. */
  public Outcome run() {
    try (Running running = start()) {
      return running.await();
    }
  }

  /** Runs it, and fails the test with all its output unless it ends with code 0. */
  public Outcome succeed() {
    return run().expect(0);
  }
}

package org.warpline.internal.core.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import org.warpline.internal.core.Failure;

/** One file that appears whole or not at all: the single twin of {@link OutputFolder}. */
public final class OutputFile implements AutoCloseable {
  private final Path file;
  private final Staging staging;

  private OutputFile(Path file, Staging staging) {
    this.file = file;
    this.staging = staging;
  }

  /** Checks at once that the file can be written and that it is none of the inputs. */
  public static OutputFile open(Path file, Collection<Path> inputs) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      String kind = Files.isDirectory(file) ? "a folder" : "a device or pipe";
      throw Failure.badFile(file, "is " + kind + ", but the output is a file. Use another --out.");
    }
    Staging.protect(inputs, file);
    // A hash, since the name itself may already be as long as names get.
    String hidden = ".warpline-partial-" + Integer.toHexString(name(file).hashCode());
    return new OutputFile(file, Staging.claim(file, file.resolveSibling(hidden)));
  }

  /** The path to write to. It has the name of the result, extension included. */
  public Path staged() {
    return staging.files().resolve(name(file));
  }

  /** A folder for temporary files, on the result's disk. It is deleted on closing. */
  public Path scratch() {
    return staging.scratch();
  }

  /** Puts the staged file in place, in one rename. */
  public void commit() {
    staging.orDiscard(new Replacement.Move(staged(), file)::run);
  }

  @Override
  public void close() {
    staging.close();
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}

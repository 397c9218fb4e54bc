package org.warpline.internal.core.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.warpline.internal.core.Failure;

/**
 * A result of several files that appears whole or not at all. Open it before the work, write into
 * {@link #staging}, then {@link #commit}. Closing it without a commit leaves the folder as it was.
 * Files of other names are never touched.
 */
public final class OutputFolder implements AutoCloseable {
  public static final String METRICS = "metrics.json";

  private static final String HIDDEN = ".warpline-partial";

  private final Path folder;
  private final List<String> names;
  private final List<Path> inputs;
  private final Staging staging;

  private OutputFolder(Path folder, List<String> names, List<Path> inputs, Staging staging) {
    this.folder = folder;
    this.names = names;
    this.inputs = inputs;
    this.staging = staging;
  }

  /**
   * Checks at once that the folder can be written and that no input is in the way.
   *
   * @param names every file or subfolder that the command can write, with any options: those of an
   *     earlier result go, even if this run does not write them. The marker of a whole result,
   *     which is committed last, is metrics.json, or else the last of these.
   * @param inputs the files that the command reads
   */
  public static OutputFolder open(Path folder, List<String> names, Collection<Path> inputs) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw Failure.badFile(folder, "is a file, but the output is a folder. Use another --out.");
    }
    for (String name : names) {
      Staging.protect(inputs, folder.resolve(name));
    }
    return new OutputFolder(
        folder,
        withLast(names, names.contains(METRICS) ? METRICS : names.getLast()),
        List.copyOf(inputs),
        Staging.claim(folder, folder.resolve(HIDDEN)));
  }

  /** Refuses a folder that cannot be made or written, and leaves no trace. */
  public static void requireWritable(Path folder) {
    Staging.claim(folder, folder.resolve(HIDDEN + "-probe")).close();
  }

  /** The {@link #staging} of a folder that another process, such as rank 0, holds open. */
  public static Path stagingOf(Path folder) {
    return folder.resolve(HIDDEN).resolve(Staging.FILES);
  }

  /** Where the result will be. */
  public Path folder() {
    return folder;
  }

  /** The folder to write into. All that it holds becomes the result. */
  public Path staging() {
    return staging.files();
  }

  /** The path to write one file of the result to. */
  public Path file(String name) {
    return staging().resolve(name);
  }

  /** A folder for temporary files, on the result's disk. It is deleted on closing. */
  public Path scratch() {
    return staging.scratch();
  }

  /**
   * Adds a name to those given on opening, for a file that the earlier result shows to be its own.
   */
  public void alsoReplace(String name) {
    Staging.protect(inputs, folder.resolve(name));
    names.addFirst(name);
  }

  /**
   * Refuses files with the name of an output that would stay beside the new result. Without a
   * marker they may be the user's, so they can be neither removed nor passed off as part of it. The
   * commit checks this too; call it before long work.
   *
   * @param written the names that this run writes
   */
  public void requireNoLeftovers(Collection<String> written) {
    String marker = names.getLast();
    List<String> left =
        names.stream()
            .filter(name -> !written.contains(name) && Files.isRegularFile(folder.resolve(name)))
            .toList();
    if (!left.isEmpty() && !Folders.isTaken(folder.resolve(marker))) {
      throw Failure.badFile(
          folder,
          "has no "
              + marker
              + ", but holds "
              + String.join(", ", left)
              + ", which would pass for part of the new result. Move or delete them, or use another --out.");
    }
  }

  /** Puts the staged files in place of the earlier result. */
  public void commit() {
    staging.orDiscard(
        () -> {
          for (Replacement.Move move : beginCommit()) {
            move.run();
          }
        });
  }

  List<Replacement.Move> beginCommit() throws IOException {
    String marker = names.getLast();
    List<String> arriving = withLast(Folders.names(staging()), marker);
    requireNoLeftovers(arriving);
    Set<String> leaving = new LinkedHashSet<>(arriving);
    // Without a marker there is no earlier result, and a file of a name of ours is the user's.
    if (Folders.isTaken(folder.resolve(marker))) {
      names.stream().filter(name -> !Files.isDirectory(folder.resolve(name))).forEach(leaving::add);
    }
    for (String name : arriving) {
      Path target = folder.resolve(name);
      Staging.protect(inputs, target);
      if (Files.isDirectory(target) && !Files.isDirectory(file(name))) {
        throw Failure.badFile(target, "is a folder, but the output of that name is a file");
      }
    }
    return Replacement.begin(staging.root(), arriving, withLast(leaving, marker));
  }

  @Override
  public void close() {
    staging.close();
  }

  private static List<String> withLast(Collection<String> names, String last) {
    List<String> ordered = new ArrayList<>(names);
    if (ordered.remove(last)) {
      ordered.add(last);
    }
    return ordered;
  }
}

package org.warpline.internal.core.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;

/**
 * A locked, hidden folder beside a result, where files grow until they are whole. It is on the
 * result's file system, so they move into place by renaming. It goes away when it is closed or the
 * process is told to stop; after a kill, the next run takes it over.
 */
final class Staging implements AutoCloseable {
  /** Renames that a SIGTERM must not interrupt. */
  @FunctionalInterface
  interface Step {
    void run() throws IOException;
  }

  static final String FILES = "new";
  private static final String SCRATCH = "scratch";
  private static final String LOCK = "lock";
  private static final int PROBE_BYTES = 4096;

  private final Path result;
  private final Path root;
  private final List<Path> createdFolders;
  private final FileChannel lock;
  private final Thread onStop = new Thread(this::discard, "discard-staging");
  private boolean discarded;

  private Staging(Path result, Path root, List<Path> createdFolders, FileChannel lock) {
    this.result = result;
    this.root = root;
    this.createdFolders = createdFolders;
    this.lock = lock;
  }

  /** Takes the folder {@code root} and proves that it can be written. Messages name the result. */
  static Staging claim(Path result, Path root) {
    if (result.toString().isEmpty()) {
      throw Failure.badCall("the output's path is empty. For the current folder, write '.'.");
    }
    List<Path> missing = new ArrayList<>();
    for (Path folder = root.toAbsolutePath(); folder != null; folder = folder.getParent()) {
      if (Files.exists(folder)) {
        break;
      }
      missing.add(folder);
    }
    Staging staging;
    try {
      Files.createDirectories(root);
      staging = new Staging(result, root, missing, lock(result, root.resolve(LOCK)));
    } catch (IOException e) {
      removeIfEmpty(missing);
      throw Failures.cannotWrite(result, e);
    }
    Runtime.getRuntime().addShutdownHook(staging.onStop);
    staging.orDiscard(staging::prepare);
    return staging;
  }

  /** Refuses a target that is one of the inputs under any name, or a folder that holds one. */
  static void protect(Collection<Path> inputs, Path target) {
    if (!Files.exists(target)) {
      return;
    }
    for (Path input : inputs) {
      try {
        if (Files.exists(input)
            && (Files.isSameFile(input, target)
                || input.toRealPath().startsWith(target.toRealPath()))) {
          throw Failure.badFile(
              input,
              "this input would be replaced by the output " + target + ". Use another --out.");
        }
      } catch (IOException e) {
        throw Failures.cannotRead(input, e);
      }
    }
  }

  Path root() {
    return root;
  }

  Path files() {
    return root.resolve(FILES);
  }

  Path scratch() {
    return root.resolve(SCRATCH);
  }

  /**
   * Runs a step whole, or not at all if the process is stopping. A failed step ends the staging.
   */
  synchronized void orDiscard(Step step) {
    if (discarded) {
      throw new Failure(Failure.TERMINATED, result + ": stopped before it was written", null);
    }
    try {
      step.run();
    } catch (IOException e) {
      close();
      throw Failures.cannotWrite(result, e);
    }
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onStop);
    } catch (IllegalStateException _) {
      // The process is already stopping, and the hook has nothing left to do.
    }
  }

  private void prepare() throws IOException {
    Replacement.undoUnfinished(root);
    for (Path folder : List.of(files(), scratch())) {
      Folders.delete(folder);
      Files.createDirectory(folder);
    }
    // A full disk still takes empty files.
    Files.delete(Files.write(scratch().resolve("probe"), new byte[PROBE_BYTES]));
  }

  private synchronized void discard() {
    if (discarded) {
      return;
    }
    discarded = true;
    try (lock) {
      Replacement.undoUnfinished(root);
      Folders.delete(files());
      Folders.delete(scratch());
      Files.deleteIfExists(root.resolve(LOCK));
    } catch (IOException _) {
      // What cannot be removed now stays hidden, and the next run removes it.
    }
    // Only now, since NFS keeps a deleted file in its folder until it is closed.
    removeIfEmpty(List.of(root));
    removeIfEmpty(createdFolders);
  }

  private static FileChannel lock(Path result, Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean isFree;
    try {
      isFree = channel.tryLock() != null;
    } catch (OverlappingFileLockException _) {
      isFree = false;
    } catch (IOException _) {
      isFree = true; // Some cluster file systems are mounted without locks.
    }
    if (!isFree) {
      channel.close();
      throw Failure.badFile(
          result, "another run is writing it. Wait for it, or use another --out.");
    }
    return channel;
  }

  private static void removeIfEmpty(List<Path> folders) {
    for (Path folder : folders) {
      try {
        if (Files.isDirectory(folder)) {
          Files.delete(folder);
        }
      } catch (IOException _) {
        return;
      }
    }
  }
}

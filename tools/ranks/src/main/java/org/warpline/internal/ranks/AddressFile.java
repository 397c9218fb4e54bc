package org.warpline.internal.ranks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.ranks.control.CoordinatorAddress;

/**
 * How rank 0 tells the others where it listens. Ranks share the output folder anyway, and a file
 * there works from inside containers, needs no name lookup, and keeps the secret from other users.
 */
final class AddressFile implements AutoCloseable {
  private final Path folder;
  private final Path file;
  private final List<Path> created = new ArrayList<>();

  AddressFile(Path folder, String job) {
    this.folder = folder.toAbsolutePath();
    this.file = this.folder.resolve(".warpline-ranks-" + job);
  }

  synchronized void write(CoordinatorAddress coordinator) {
    try {
      created.add(file);
      if (Files.notExists(folder)) {
        created.add(Files.createDirectories(folder));
      }
      Path draft = Files.createTempFile(folder, ".warpline-ranks", null); // for the owner alone
      created.addFirst(draft);
      Files.writeString(draft, coordinator.text(), US_ASCII);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException cause) {
      throw new Failure(
          Failure.BAD_INPUT,
          folder + ": cannot be written; the ranks need a folder that all of them can write to",
          cause);
    }
  }

  Optional<CoordinatorAddress> read() {
    Folders.refresh(folder);
    try {
      return CoordinatorAddress.parse(Files.readString(file, US_ASCII));
    } catch (IOException notYet) {
      return Optional.empty();
    }
  }

  /** Removes what this process wrote. */
  @Override
  public synchronized void close() {
    for (Path path : created) {
      try {
        Files.deleteIfExists(path);
      } catch (IOException inUse) {
        // The folder has other content by now.
      }
    }
    created.clear();
  }

  @Override
  public String toString() {
    return file.toString();
  }
}

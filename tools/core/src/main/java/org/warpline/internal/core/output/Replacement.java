package org.warpline.internal.core.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * The renames that put a staged result in place of an earlier one. All old files leave before the
 * first new one arrives. The marker leaves first and arrives last, so a folder with its marker is
 * whole. A journal lets the next run bring the earlier result back after a kill in between.
 */
final class Replacement {
  /** One rename. */
  record Move(Path from, Path to) {
    void run() throws IOException {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static final String OLD = "old";
  private static final String JOURNAL = "journal";
  private static final String SEPARATOR = "/"; // the one character that no name holds

  private Replacement() {}

  /**
   * Writes the journal and returns the renames to make.
   *
   * @param root the staging folder, which is inside the result's folder
   * @param arriving the staged names, the marker last
   * @param leaving the names to take away where they exist, the marker last
   */
  static List<Move> begin(Path root, List<String> arriving, List<String> leaving)
      throws IOException {
    Path old = Files.createDirectory(root.resolve(OLD));
    Path draft =
        Files.writeString(root.resolve(JOURNAL + ".draft"), String.join(SEPARATOR, arriving));
    new Move(draft, root.resolve(JOURNAL)).run();
    List<Move> moves = new ArrayList<>();
    for (String name : leaving.reversed()) {
      if (Folders.isTaken(root.resolveSibling(name))) {
        moves.add(new Move(root.resolveSibling(name), old.resolve(name)));
      }
    }
    for (String name : arriving) {
      moves.add(new Move(root.resolve(Staging.FILES).resolve(name), root.resolveSibling(name)));
    }
    return moves;
  }

  /** Undoes the renames unless all of them were made, and clears the journal. */
  static void undoUnfinished(Path root) throws IOException {
    Path journal = root.resolve(JOURNAL);
    if (Files.exists(journal) && !Folders.names(root.resolve(Staging.FILES)).isEmpty()) {
      undo(root, List.of(Files.readString(journal).split(SEPARATOR, -1)));
    }
    Files.deleteIfExists(journal);
    Files.deleteIfExists(root.resolve(JOURNAL + ".draft"));
    Folders.delete(root.resolve(OLD));
  }

  private static void undo(Path root, List<String> arriving) throws IOException {
    for (String name : arriving) {
      Path staged = root.resolve(Staging.FILES).resolve(name);
      if (!Folders.isTaken(staged) && Folders.isTaken(root.resolveSibling(name))) {
        new Move(root.resolveSibling(name), staged).run();
      }
    }
    List<String> returning = new ArrayList<>(Folders.names(root.resolve(OLD)));
    if (returning.remove(arriving.getLast())) {
      returning.add(arriving.getLast());
    }
    for (String name : returning) {
      new Move(root.resolve(OLD).resolve(name), root.resolveSibling(name)).run();
    }
  }
}

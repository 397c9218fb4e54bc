package org.warpline.internal.formats;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;

/** Says in a user's words why the content of a file could not be read. */
public final class FileFailures {
  private static final int SHOWN_CHARACTERS = 100;

  private FileFailures() {}

  public static Failure reading(Path file, IOException cause) {
    return switch (cause) {
      case NoSuchFileException _ when Files.isSymbolicLink(file) ->
          failure(file, "is a link to a missing file", cause);
      case EOFException _ -> failure(file, "the file is cut off; copy or download it again", cause);
      case ZipException _ ->
          failure(file, "its compressed data are damaged (" + cause.getMessage() + ")", cause);
      default -> Failures.cannotRead(file, cause);
    };
  }

  public static Failure colour(Path file) {
    return Failure.badFile(file, "is an RGB colour image; convert it to grey values");
  }

  /** Text from a file, made fit for a message of one line. */
  public static String shown(String text) {
    String start = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) : text;
    return start.replaceAll("\\p{Cc}", "?");
  }

  private static Failure failure(Path file, String problem, IOException cause) {
    return new Failure(Failure.BAD_INPUT, file + ": " + problem, cause);
  }
}

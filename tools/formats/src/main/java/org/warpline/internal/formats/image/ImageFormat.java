package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.warpline.internal.formats.image.Streams.Packing;

/**
 * A format of image files. {@link Formats} lists them all.
 *
 * @param name as messages list it
 * @param suffixes of its usual names, in lower case
 * @param test whether a file is of this format, by its content
 */
public record ImageFormat(String name, List<String> suffixes, Predicate<Head> test, Reader reader) {
  /**
   * The start of a file.
   *
   * @param named what the user gave, which may be the data beside the header in {@code file}
   * @param bytes the first few hundred, unpacked
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Head(Path named, Path file, Packing packing, byte[] bytes, ImageReading reading) {
    /** One character for each byte. */
    public String text() {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    public boolean isPacked() {
      return packing != Packing.NONE;
    }
  }

  /** Reads a header, and none of the voxels. */
  @FunctionalInterface
  public interface Reader {
    ImageHeader read(Head head) throws IOException;
  }
}

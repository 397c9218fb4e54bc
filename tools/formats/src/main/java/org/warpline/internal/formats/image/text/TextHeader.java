package org.warpline.internal.formats.image.text;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.PlainText;
import org.warpline.internal.formats.image.Streams;
import org.warpline.internal.formats.image.Streams.Packing;

/** The "key: value" lines that start an NRRD or MetaImage file. Keys ignore case and spaces. */
final class TextHeader {
  private final Path file;
  private final Map<String, String> values = new HashMap<>();
  private long bytes;

  private TextHeader(Path file) {
    this.file = file;
  }

  /** Reads up to and with the line that {@code isLast} accepts, or to the end of the file. */
  static TextHeader read(Path file, char separator, Predicate<String> isLast) throws IOException {
    TextHeader header = new TextHeader(file);
    try (InputStream in = openAsBytes(file)) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (++header.bytes > Limits.METADATA_BYTES) {
          throw Failure.badFile(
              file, "its header goes on beyond the limit of " + Limits.METADATA_BYTES + " bytes");
        }
        line.write(next);
        if (endsLine(next, in) && isLast.test(header.take(line, separator))) {
          break;
        }
      }
      header.take(line, separator);
    }
    return header;
  }

  /** LF, the LF of CR LF, or a CR alone. */
  private static boolean endsLine(int last, InputStream in) throws IOException {
    if (last != '\r') {
      return last == '\n';
    }
    in.mark(1);
    boolean isAlone = in.read() != '\n';
    in.reset();
    return isAlone;
  }

  /** Only a detached header can be UTF-16, so then the whole file is text. */
  private static InputStream openAsBytes(Path file) throws IOException {
    if (!PlainText.isUtf16(Streams.head(file, 0, Packing.NONE, 2))) {
      return new BufferedInputStream(Files.newInputStream(file));
    }
    String text = PlainText.decode(Streams.head(file, 0, Packing.NONE, Limits.METADATA_BYTES));
    return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Notes a line, empties its buffer and returns it without its margins. */
  private String take(ByteArrayOutputStream buffer, char separator) {
    String line = PlainText.decode(buffer.toByteArray()).strip();
    buffer.reset();
    int at = line.indexOf(separator);
    // NRRD's "key:=value" lines are the writer's own notes, whatever their key.
    if (at > 0 && !line.startsWith(":=", at)) {
      values.put(normalised(line.substring(0, at)), line.substring(at + 1).strip());
    }
    return line;
  }

  static String normalised(String key) {
    return key.replace(" ", "").replace("\t", "").toLowerCase(Locale.ROOT);
  }

  /** The length of the header. */
  long bytes() {
    return bytes;
  }

  boolean has(String key) {
    return values.containsKey(normalised(key));
  }

  /** The first of some synonyms that the header uses, or else the first. */
  String keyAmong(String... keys) {
    for (String key : keys) {
      if (has(key)) {
        return key;
      }
    }
    return keys[0];
  }

  String text(String key) {
    String value = values.get(normalised(key));
    if (value == null) {
      throw Failure.badFile(file, "its header lacks the field \"" + key + "\"");
    }
    return value;
  }

  /** A value in lower case. */
  String word(String key) {
    return text(key).toLowerCase(Locale.ROOT);
  }

  String word(String key, String fallback) {
    return has(key) ? word(key) : fallback;
  }

  long integer(String key, long fallback) {
    return has(key) ? integers(key, 1)[0] : fallback;
  }

  long[] integers(String key, int count) {
    double[] numbers = numbers(key, count);
    long[] integers = new long[count];
    for (int i = 0; i < count; i++) {
      if (numbers[i] != Math.rint(numbers[i])) {
        throw unusable(key);
      }
      integers[i] = (long) numbers[i];
    }
    return integers;
  }

  /** Exactly so many numbers, parted by spaces, or in brackets by commas. "none" is passed over. */
  double[] numbers(String key, int count) {
    String list = word(key).replace("none", " ").replace("nan", "NaN");
    String spaced = list.contains("(") ? list.replaceAll("[(),]", " ") : list;
    String[] items = spaced.strip().split("\\s+", count + 1);
    if (items.length != count) {
      throw unusable(key);
    }
    double[] numbers = new double[count];
    try {
      for (int i = 0; i < count; i++) {
        numbers[i] = Double.parseDouble(items[i]);
      }
    } catch (NumberFormatException e) {
      throw unusable(key);
    }
    return numbers;
  }

  Failure unusable(String key) {
    return Failure.badFile(
        file,
        "the field \"" + key + "\" of its header cannot be used: " + FileFailures.shown(text(key)));
  }

  /** The number of axes: three, or four with time or components. */
  int dimensions(String key) {
    long dimensions = integers(key, 1)[0];
    if (dimensions != 3 && dimensions != 4) {
      throw Failure.badFile(file, "is a " + dimensions + "D image; Warpline needs 3D ones");
    }
    return (int) dimensions;
  }
}

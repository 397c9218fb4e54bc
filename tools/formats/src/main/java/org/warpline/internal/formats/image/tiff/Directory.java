package org.warpline.internal.formats.image.tiff;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.PlainText;
import org.warpline.internal.imaging.FileBytes;

/** The tags of one page of a TIFF or BigTIFF file. Long values are read when they are asked for. */
final class Directory {
  private static final int MAX_TAGS = 1000;

  /** The bytes of one value of each of TIFF's types; 0 for an unknown one. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int RATIONAL = 5;

  private final Path file;
  private final FileChannel channel;
  private final ByteOrder order;
  private final int wordBytes;
  private final long position;
  private final ByteBuffer entries;
  private final Map<Integer, Integer> entryOfTag = new HashMap<>();

  private Directory(Path file, FileChannel channel, ByteOrder order, int wordBytes, long position)
      throws IOException {
    this.file = file;
    this.channel = channel;
    this.order = order;
    this.wordBytes = wordBytes;
    this.position = position;
    int countBytes = wordBytes == Long.BYTES ? Long.BYTES : Short.BYTES;
    long count = unsigned(read(position, countBytes), 0, countBytes);
    if (count < 1 || count > MAX_TAGS) {
      throw damaged("a page claims " + count + " tags");
    }
    int entryBytes = 4 + 2 * wordBytes;
    this.entries = read(position + countBytes, (int) count * entryBytes + wordBytes);
    for (int i = 0; i < count; i++) {
      entryOfTag.putIfAbsent(entries.getShort(i * entryBytes) & 0xffff, i * entryBytes);
    }
  }

  static boolean startsTiff(String head) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith);
  }

  static Directory first(Path file, FileChannel channel) throws IOException {
    ByteBuffer head = FileBytes.read(channel, 0, 16);
    if (!startsTiff(new String(FileBytes.arrayOf(head), StandardCharsets.ISO_8859_1))) {
      throw Failure.badFile(file, channel.size() == 0 ? "the file is empty" : "is not a TIFF file");
    }
    head.order(head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int wordBytes = head.getShort(2) == '+' ? Long.BYTES : Integer.BYTES;
    return new Directory(
        file, channel, head.order(), wordBytes, unsigned(head, wordBytes, wordBytes));
  }

  /** Another page of the same file. */
  Directory at(long otherPosition) throws IOException {
    return new Directory(file, channel, order, wordBytes, otherPosition);
  }

  @Nullable Directory next() throws IOException {
    long next = unsigned(entries, entries.limit() - wordBytes, wordBytes);
    return next == 0 ? null : at(next);
  }

  Path file() {
    return file;
  }

  FileChannel channel() {
    return channel;
  }

  ByteOrder order() {
    return order;
  }

  long position() {
    return position;
  }

  boolean has(Tag tag) {
    return entryOfTag.containsKey(tag.code());
  }

  long integer(Tag tag, long fallback) throws IOException {
    return has(tag) ? integers(tag, 1)[0] : fallback;
  }

  /** The first so many values of a tag that the page must have. */
  long[] integers(Tag tag, int count) throws IOException {
    ByteBuffer bytes = values(tag, count, count);
    int width = bytes.limit() / count;
    long[] values = new long[count];
    Arrays.setAll(values, i -> unsigned(bytes, i * width, width));
    return values;
  }

  /** NaN if the tag is missing. */
  double rational(Tag tag) throws IOException {
    if (!has(tag) || type(tag) != RATIONAL) {
      return Double.NaN;
    }
    ByteBuffer bytes = values(tag, 1, 1);
    return (double) unsigned(bytes, 0, 4) / unsigned(bytes, 4, 4);
  }

  /** Its start, if it is longer than the limit on metadata. */
  String text(Tag tag) throws IOException {
    if (!has(tag)) {
      return "";
    }
    byte[] bytes = FileBytes.arrayOf(values(tag, 0, Limits.METADATA_BYTES));
    return PlainText.decode(bytes).replace("\0", "");
  }

  Failure damaged(String evidence) {
    return Failure.badFile(file, "its TIFF structure is damaged: " + evidence);
  }

  private int entry(Tag tag) {
    Integer entry = entryOfTag.get(tag.code());
    if (entry == null) {
      throw damaged("a page lacks the tag " + tag);
    }
    return entry;
  }

  private int type(Tag tag) {
    return entries.getShort(entry(tag) + 2) & 0xffff;
  }

  private ByteBuffer values(Tag tag, int minimum, int maximum) throws IOException {
    int width = type(tag) < TYPE_BYTES.length ? TYPE_BYTES[type(tag)] : 0;
    long count = unsigned(entries, entry(tag) + 4, wordBytes);
    if (width == 0 || count < minimum) {
      throw damaged("the tag " + tag + " has " + count + " values of type " + type(tag));
    }
    int bytes = (int) Math.min(count, maximum) * width;
    int slot = entry(tag) + 4 + wordBytes;
    return count <= wordBytes / width
        ? ByteBuffer.allocate(bytes).put(0, entries, slot, bytes).order(order)
        : read(unsigned(entries, slot, wordBytes), bytes);
  }

  private ByteBuffer read(long from, int bytes) throws IOException {
    if (from < 0 || from > channel.size() - bytes) {
      throw new EOFException();
    }
    return FileBytes.read(channel, from, bytes).order(order);
  }

  private static long unsigned(ByteBuffer bytes, int at, int width) {
    return switch (width) {
      case 1 -> bytes.get(at) & 0xff;
      case 2 -> bytes.getShort(at) & 0xffff;
      case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
      default -> bytes.getLong(at);
    };
  }
}

package org.warpline.internal.imaging;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Whole reads and writes at a position of a file, which any number of threads can do at once. */
public final class FileBytes {
  /** The JDK keeps a native copy of each thread's largest transfer, so transfers stay small. */
  private static final int TRANSFER_BYTES = 1 << 18;

  private FileBytes() {}

  /** Fills what remains of a buffer. */
  public static void read(FileChannel channel, long position, ByteBuffer into) throws IOException {
    int end = into.limit();
    long start = position - into.position();
    while (into.position() < end) {
      into.limit((int) Math.min(end, (long) into.position() + TRANSFER_BYTES));
      if (channel.read(into, start + into.position()) < 0) {
        throw new EOFException();
      }
    }
  }

  /** Reads so many bytes into a new little-endian buffer. */
  public static ByteBuffer read(FileChannel channel, long position, int count) throws IOException {
    ByteBuffer bytes = littleEndian(count);
    read(channel, position, bytes);
    return bytes.flip();
  }

  /** Writes what remains of a buffer. */
  public static void write(FileChannel channel, long position, ByteBuffer from) throws IOException {
    int end = from.limit();
    long start = position - from.position();
    while (from.position() < end) {
      from.limit((int) Math.min(end, (long) from.position() + TRANSFER_BYTES));
      channel.write(from, start + from.position());
    }
  }

  public static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The array that is a heap buffer's whole content, for loops that must be fast at once. */
  public static byte[] arrayOf(ByteBuffer buffer) {
    if (buffer.arrayOffset() != 0) {
      throw new IllegalArgumentException("the buffer is a slice");
    }
    return buffer.array();
  }

  /** Opens a file for writing, emptied or new. */
  public static FileChannel create(Path file) throws IOException {
    return FileChannel.open(
        file,
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.WRITE);
  }

  /** Opens a file that has no name, so that not even a kill leaves it behind. */
  public static FileChannel createNameless(Path folder) throws IOException {
    // Files.createTempFile would start SecureRandom, which is slow to load.
    String name = ".warpline-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
    return FileChannel.open(
        Files.createDirectories(folder).resolve(name),
        StandardOpenOption.CREATE_NEW,
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }
}

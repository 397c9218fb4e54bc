package org.warpline.internal.imaging;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;

/**
 * A nameless file of zeros. Single values are read through a mapping. Runs go through the channel:
 * they add nothing to the resident set, and a full disk is then an error instead of a SIGBUS.
 */
final class MappedFile {
  private final Path folder;
  private final FileChannel channel;
  private final Arena arena = Arena.ofShared();
  private final MemorySegment memory;

  MappedFile(Path folder, long bytes) {
    this.folder = folder;
    try {
      this.channel = FileBytes.createNameless(folder);
      this.memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes, arena);
    } catch (IOException e) {
      throw noRoom(folder, e);
    }
  }

  float floatAt(long index) {
    return memory.getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, index);
  }

  int unsignedShortAt(long index) {
    return memory.getAtIndex(ValueLayout.JAVA_SHORT_UNALIGNED, index) & 0xffff;
  }

  int unsignedByteAt(long index) {
    return memory.get(ValueLayout.JAVA_BYTE, index) & 0xff;
  }

  void read(long position, ByteBuffer into) {
    try {
      FileBytes.read(channel, position, into);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void write(long position, ByteBuffer from) {
    try {
      FileBytes.write(channel, position, from);
    } catch (IOException e) {
      throw noRoom(folder, e);
    }
  }

  void close() {
    arena.close();
    try {
      channel.close();
    } catch (IOException e) {
      throw noRoom(folder, e);
    }
  }

  private static Failure noRoom(Path folder, IOException cause) {
    return new Failure(
        Failure.BAD_INPUT,
        Failures.cannotWrite(folder, cause).getMessage()
            + "; large images need a temporary folder with room: set TMPDIR",
        cause);
  }
}

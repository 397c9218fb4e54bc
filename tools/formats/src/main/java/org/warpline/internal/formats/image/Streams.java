package org.warpline.internal.formats.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Opens the unpacked content of a file. */
public final class Streams {
  private static final int BUFFER_BYTES = 1 << 16;

  /** What wraps a stream of values. */
  public enum Packing {
    NONE,
    GZIP,
    ZLIB
  }

  private Streams() {}

  public static InputStream open(Path file, long start, Packing packing) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      InputStream stored = Channels.newInputStream(channel.position(start));
      return switch (packing) {
        case NONE -> stored;
        case GZIP -> new GZIPInputStream(stored, BUFFER_BYTES);
        case ZLIB -> new InflaterInputStream(stored, new Inflater(), BUFFER_BYTES);
      };
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** The first bytes of the content, or as many as there are. */
  public static byte[] head(Path file, long start, Packing packing, int bytes) throws IOException {
    try (InputStream content = open(file, start, packing)) {
      return content.readNBytes(bytes);
    }
  }

  /** Goes by the content, since a name says little about compression. */
  public static boolean isGzip(Path file, long start) throws IOException {
    byte[] magic = head(file, start, Packing.NONE, 3);
    return magic.length == 3 && magic[0] == 0x1f && magic[1] == (byte) 0x8b && magic[2] == 8;
  }
}

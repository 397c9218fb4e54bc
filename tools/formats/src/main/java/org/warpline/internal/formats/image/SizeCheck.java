package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.imaging.FileBytes;

/** Finds, without unpacking anything, that a header claims more than its file holds. */
final class SizeCheck {
  /** What a stream may hold after the voxels, such as the colour table of an MGZ file. */
  static final int TRAILING_BYTES = 16 << 20;

  /** Deflate spends at least two bits on 258 bytes. */
  private static final int GREATEST_RATIO = 1032;

  /** Up to here, unpacking shows soon enough whether the voxels are there. */
  private static final long QUICKLY_UNPACKED_BYTES = 128 << 20;

  private static final int MEMBER_HEADER_BYTES = 10;

  private SizeCheck() {}

  static void require(ImageHeader header, StreamStorage storage) throws IOException {
    if (storage.skippedBytes() < 0 || storage.skippedBytes() > Limits.HEADER_BYTES) {
      throw Failure.badFile(
          header.file(),
          "its header puts the voxels at byte "
              + storage.skippedBytes()
              + "; the limit on a header is "
              + Limits.HEADER_BYTES
              + " bytes");
    }
    long needed = storage.skippedBytes() + header.dataBytes();
    try (FileChannel channel = FileChannel.open(storage.file())) {
      long held = Math.max(0, channel.size() - storage.streamStart());
      if (storage.packing() == Packing.NONE && needed > held) {
        throw cutOff(header, needed, "it has " + held);
      }
      if (needed / GREATEST_RATIO > held) {
        throw cutOff(header, needed, held + " compressed bytes cannot hold them");
      }
      if (storage.packing() == Packing.GZIP
          && needed > QUICKLY_UNPACKED_BYTES
          && !trailerAgrees(channel, needed)
          && !hasSecondMember(channel, storage.streamStart())) {
        throw cutOff(header, needed, "its gzip stream does not end with that length");
      }
    }
  }

  /** A gzip member ends with its length, modulo 2^32. */
  private static boolean trailerAgrees(FileChannel channel, long needed) throws IOException {
    ByteBuffer end = FileBytes.read(channel, channel.size() - 4, 4);
    long surplus = Integer.toUnsignedLong(end.getInt(0) - (int) needed);
    return surplus <= TRAILING_BYTES;
  }

  /** The last member's length says nothing of a file of several, such as bgzip writes. */
  private static boolean hasSecondMember(FileChannel channel, long start) throws IOException {
    ByteBuffer window = ByteBuffer.allocate(1 << 18);
    byte[] bytes = window.array();
    long size = channel.size();
    for (long at = start + 1; at < size; at += bytes.length - MEMBER_HEADER_BYTES) {
      int count = (int) Math.min(bytes.length, size - at);
      FileBytes.read(channel, at, window.clear().limit(count));
      for (int i = 0; i < count - MEMBER_HEADER_BYTES; i++) {
        if (bytes[i] == 0x1f && startsMember(bytes, i)) {
          return true;
        }
      }
    }
    return false;
  }

  /** RFC 1952, 2.3.1: magic, method, no reserved flag, a known level and a known system. */
  private static boolean startsMember(byte[] bytes, int at) {
    return bytes[at + 1] == (byte) 0x8b
        && bytes[at + 2] == 8
        && (bytes[at + 3] & 0xe0) == 0
        && (bytes[at + 8] & ~6) == 0
        && bytes[at + 9] >= -1
        && bytes[at + 9] < 20;
  }

  private static Failure cutOff(ImageHeader header, long needed, String evidence) {
    return Failure.badFile(
        header.dataFile(),
        "the file is cut off, or its header is wrong: "
            + header.grid().shape()
            + (header.components() == 1 ? "" : "x" + header.components())
            + " voxels of "
            + header.type()
            + " need "
            + needed
            + " bytes, and "
            + evidence);
  }
}

package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** All that one exchange sends to one peer, or receives from it, as one run of bytes in pieces. */
final class ByteStream {
  private final List<MemorySegment> parts = new ArrayList<>();
  private long bytes;
  private int part;
  private long offset;

  void add(MemorySegment data) {
    parts.add(data);
    bytes += data.byteSize();
  }

  /** Whether it is one piece that MPJ Express sends without asking the receiver. */
  boolean isSmall() {
    return bytes > 0 && bytes <= MessageBuffer.EAGER_BYTES;
  }

  int largePieces() {
    return isSmall() ? 0 : pieces();
  }

  private int pieces() {
    return Math.toIntExact(Math.ceilDiv(bytes, MessageBuffer.LARGE_BYTES));
  }

  /** Pieces are of equal size, so the last of a large stream is never a small one. */
  int pieceBytes(int piece) {
    return (int) (bytes * (piece + 1) / pieces() - bytes * piece / pieces());
  }

  /** Copies the next bytes of the stream out of it. */
  void copyTo(MemorySegment piece) {
    advance(piece, (run, inPiece) -> inPiece.copyFrom(run));
  }

  /** Fills the next bytes of the stream. */
  void copyFrom(MemorySegment piece) {
    advance(piece, MemorySegment::copyFrom);
  }

  private void advance(MemorySegment piece, BiConsumer<MemorySegment, MemorySegment> copy) {
    for (long done = 0; done < piece.byteSize(); ) {
      MemorySegment current = parts.get(part);
      long length = Math.min(piece.byteSize() - done, current.byteSize() - offset);
      copy.accept(current.asSlice(offset, length), piece.asSlice(done, length));
      done += length;
      offset += length;
      if (offset == current.byteSize()) {
        part++;
        offset = 0;
      }
    }
  }
}

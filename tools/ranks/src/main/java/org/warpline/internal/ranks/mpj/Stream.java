package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** All that one exchange sends to one peer, or receives from it, as one run of bytes in pieces. */
final class Stream {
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
    return bytes > 0 && bytes <= Parcel.EAGER_BYTES;
  }

  int largePieces() {
    return isSmall() ? 0 : pieces();
  }

  private int pieces() {
    return Math.toIntExact(Math.ceilDiv(bytes, Parcel.LARGE_BYTES));
  }

  /** Pieces are of equal size, so the last of a large stream is never a small one. */
  int pieceBytes(int piece) {
    return (int) (bytes * (piece + 1) / pieces() - bytes * piece / pieces());
  }

  /** Copies the next bytes of the stream out of it. */
  void copyTo(MemorySegment piece) {
    for (long done = 0; done < piece.byteSize(); ) {
      MemorySegment run = nextRun(piece.byteSize() - done);
      MemorySegment.copy(run, 0, piece, done, run.byteSize());
      done += run.byteSize();
    }
  }

  /** Fills the next bytes of the stream. */
  void copyFrom(MemorySegment piece) {
    for (long done = 0; done < piece.byteSize(); ) {
      MemorySegment run = nextRun(piece.byteSize() - done);
      MemorySegment.copy(piece, done, run, 0, run.byteSize());
      done += run.byteSize();
    }
  }

  private MemorySegment nextRun(long mostBytes) {
    MemorySegment current = parts.get(part);
    MemorySegment run = current.asSlice(offset, Math.min(mostBytes, current.byteSize() - offset));
    offset += run.byteSize();
    if (offset == current.byteSize()) {
      part++;
      offset = 0;
    }
    return run;
  }
}

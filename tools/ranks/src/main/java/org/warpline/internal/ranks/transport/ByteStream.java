package org.warpline.internal.ranks.transport;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.warpline.internal.core.Split;
import org.warpline.internal.numerics.Communicator.Message;

/** All that one exchange sends to one peer, or receives from it, as one run of bytes in pieces. */
public final class ByteStream {
  private final List<MemorySegment> parts = new ArrayList<>();
  private long bytes;
  private int part;
  private long offset;

  public void add(Message message) {
    long size = Float.BYTES;
    add(
        MemorySegment.ofArray(message.data())
            .asSlice(size * message.offset(), size * message.length()));
  }

  public void add(MemorySegment data) {
    parts.add(data);
    bytes += data.byteSize();
  }

  public long bytes() {
    return bytes;
  }

  public int pieces(int maxBytes) {
    return Math.toIntExact(Math.ceilDiv(bytes, maxBytes));
  }

  /** Pieces are whole floats and of equal size, so the last of a long stream is never short. */
  public int pieceBytes(int piece, int maxBytes) {
    return Float.BYTES
        * new Split(Math.toIntExact(bytes / Float.BYTES), pieces(maxBytes)).size(piece);
  }

  public static void requireLength(int peer, long bytes, long expected) {
    if (bytes != expected) {
      throw new IllegalStateException(
          "rank " + peer + " sent " + bytes + " bytes where " + expected + " were expected");
    }
  }

  /** Copies the next bytes of the stream out of it. */
  public void copyTo(MemorySegment piece) {
    advance(piece, (run, inPiece) -> inPiece.copyFrom(run));
  }

  /** Fills the next bytes of the stream. */
  public void copyFrom(MemorySegment piece) {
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

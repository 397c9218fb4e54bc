package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.ranks.transport.ByteStream;
import org.warpline.internal.ranks.transport.LinkLostException;

/** A buffer of MPJ Express that is used again and again, for one piece of a stream at a time. */
final class MessageBuffer {
  /**
   * The most that is sent unasked. niodev spins while such a message is partly there, so it should
   * be one packet on loopback, where the spinning thread may have taken the sender's core.
   */
  static final int EAGER_BYTES = 32 << 10;

  /** niodev starts a thread for each larger message, so pieces must not be small. */
  static final int LARGE_BYTES = 2 << 20;

  /** MPJ's header of a section. */
  static final int HEADER_BYTES = 8;

  private static final int CACHE_LINE = 64;
  private static final String LOST = "lost the connection to rank ";

  private final MpjLibrary library;
  private final ByteBuffer memory;
  private final Object buffer;
  private final MemorySegment payload;
  private @Nullable Transfer transfer;

  private record Transfer(Object request, int peer, int bytes, @Nullable ByteStream destination) {}

  /** A buffer for sending has room for the device's envelope; one for receiving has none. */
  MessageBuffer(MpjLibrary library, int envelopeBytes, int capacityBytes) {
    this.library = library;
    int front = envelopeBytes + HEADER_BYTES;
    int padding = Math.floorMod(-front, CACHE_LINE);
    memory =
        ByteBuffer.allocateDirect(front + capacityBytes + 3 * CACHE_LINE)
            .alignedSlice(CACHE_LINE)
            .slice(padding, front + capacityBytes);
    buffer = library.wrap(memory, envelopeBytes);
    payload = MemorySegment.ofBuffer(memory).asSlice(front);
  }

  /** Starts to send the next bytes of a stream. The buffer must be free. */
  void send(int peer, int tag, ByteStream source, int bytes) {
    source.copyTo(payload.asSlice(0, bytes));
    memory.clear();
    try {
      Object request = library.isend(buffer, HEADER_BYTES + bytes, peer, tag);
      transfer = new Transfer(request, peer, bytes, null);
    } catch (IllegalStateException cause) {
      throw new LinkLostException(LOST + peer, cause);
    }
  }

  /** Starts to receive the next bytes of a stream. The buffer must be free. */
  void receive(int peer, int tag, ByteStream destination, int bytes) {
    memory.clear();
    try {
      transfer = new Transfer(library.irecv(buffer, peer, tag), peer, bytes, destination);
    } catch (IllegalStateException cause) {
      throw new LinkLostException(LOST + peer, cause);
    }
  }

  /** Completes what is under way, if anything, which frees the buffer. */
  void finish() {
    Transfer done = transfer;
    if (done == null) {
      return;
    }
    transfer = null;
    int bytes = library.await(done.request, buffer) - HEADER_BYTES;
    ByteStream.requireLength(done.peer, bytes, done.bytes);
    if (done.destination != null) {
      done.destination.copyFrom(payload.asSlice(0, bytes));
    }
  }
}

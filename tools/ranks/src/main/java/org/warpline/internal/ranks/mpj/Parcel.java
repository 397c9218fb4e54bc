package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A buffer of MPJ Express that is used again and again, for one piece of a stream at a time. */
final class Parcel {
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

  private final MpjLibrary library;
  private final Object world;
  private final ByteBuffer memory;
  private final Object buffer;
  private final MemorySegment payload;
  private @Nullable Transfer transfer;

  private record Transfer(Object request, int peer, int bytes, @Nullable Stream destination) {}

  private Parcel(MpjLibrary library, Object world, int envelopeBytes, int capacityBytes) {
    this.library = library;
    this.world = world;
    int front = envelopeBytes + HEADER_BYTES;
    int padding = Math.floorMod(-front, CACHE_LINE);
    memory =
        ByteBuffer.allocateDirect(front + capacityBytes + 3 * CACHE_LINE)
            .alignedSlice(CACHE_LINE)
            .slice(padding, front + capacityBytes);
    buffer = library.wrap(memory, envelopeBytes);
    payload = MemorySegment.ofBuffer(memory).asSlice(front);
  }

  static Parcel forSending(MpjLibrary library, Object world, int capacityBytes) {
    return new Parcel(library, world, library.sendOverhead(), capacityBytes);
  }

  static Parcel forReceiving(MpjLibrary library, Object world, int capacityBytes) {
    return new Parcel(library, world, 0, capacityBytes);
  }

  /** Starts to send the next bytes of a stream. The parcel must be free. */
  void send(int peer, int tag, Stream source, int bytes) {
    source.copyTo(payload.asSlice(0, bytes));
    memory.clear();
    try {
      Object request = library.isend(world, buffer, HEADER_BYTES + bytes, peer, tag);
      transfer = new Transfer(request, peer, bytes, null);
    } catch (IllegalStateException cause) {
      throw new LinkLostException(peer, cause);
    }
  }

  /** Starts to receive the next bytes of a stream. The parcel must be free. */
  void receive(int peer, int tag, Stream destination, int bytes) {
    memory.clear();
    try {
      transfer = new Transfer(library.irecv(world, buffer, peer, tag), peer, bytes, destination);
    } catch (IllegalStateException cause) {
      throw new LinkLostException(peer, cause);
    }
  }

  /** Completes what is under way, if anything, which frees the parcel. */
  void finish() {
    Transfer done = transfer;
    if (done == null) {
      return;
    }
    transfer = null;
    int bytes = library.await(done.request, buffer) - HEADER_BYTES;
    if (bytes != done.bytes) {
      throw new IllegalStateException(
          "rank " + done.peer + " sent " + bytes + " bytes where " + done.bytes + " were expected");
    }
    if (done.destination != null) {
      done.destination.copyFrom(payload.asSlice(0, bytes));
    }
  }
}

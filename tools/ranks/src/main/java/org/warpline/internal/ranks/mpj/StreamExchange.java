package org.warpline.internal.ranks.mpj;

import java.util.Collection;
import org.warpline.internal.ranks.transport.ByteStream;

/**
 * Carries streams between ranks through a fixed set of buffers, whatever their number and size.
 *
 * <p>Large streams go in pieces, peer after peer in the order of {@code rank XOR peer}. Both ends
 * of a pair compute the same key, and a rank only ever waits for a piece that is no later in that
 * order, so no cycle of waits can form.
 *
 * <p>A large piece is followed by an empty notice, and the receiver asks for the piece only once it
 * has the notice. Were it to ask earlier, niodev's one reading thread would write the reply, and
 * block behind the data that this rank is sending. Ranks can deadlock that way.
 */
final class StreamExchange {
  private static final int SMALL_TAG = 1;
  private static final int LARGE_TAG = 2;

  /** One piece is copied while another travels. */
  private static final int WINDOW = 2;

  /** The traffic with one peer. */
  record Route(int peer, ByteStream out, ByteStream in) {
    Route(int peer) {
      this(peer, new ByteStream(), new ByteStream());
    }
  }

  private final MessageBuffer smallOut;
  private final MessageBuffer smallIn;
  private final Ring largeOut = new Ring();
  private final Ring largeIn = new Ring();
  private final ByteStream nothing = new ByteStream();
  private final Runnable onProgress;

  StreamExchange(MpjLibrary library, Runnable onProgress) {
    this.onProgress = onProgress;
    smallOut = new MessageBuffer(library, library.sendOverhead(), MessageBuffer.EAGER_BYTES);
    smallIn = new MessageBuffer(library, 0, MessageBuffer.EAGER_BYTES);
    for (int i = 0; i < WINDOW; i++) {
      largeOut.buffers[i] =
          new MessageBuffer(library, library.sendOverhead(), MessageBuffer.LARGE_BYTES);
      largeIn.buffers[i] = new MessageBuffer(library, 0, MessageBuffer.LARGE_BYTES);
    }
  }

  /** Returns when all has been sent and received. The routes are ordered by rank XOR peer. */
  void exchange(Collection<Route> routes) {
    for (Route route : routes) {
      if (isSmall(route.out)) {
        sendSmall(route.peer, route.out, (int) route.out.bytes());
      }
    }
    routes.forEach(this::exchangeLarge);
    largeIn.drain();
    largeOut.drain();
    for (Route route : routes) {
      if (isSmall(route.in)) {
        receiveSmall(route.peer, route.in, (int) route.in.bytes());
      }
    }
  }

  private void exchangeLarge(Route route) {
    int outPieces = largePieces(route.out);
    int inPieces = largePieces(route.in);
    for (int piece = 0; piece < Math.max(outPieces, inPieces); piece++) {
      if (piece < outPieces) {
        largeOut
            .next()
            .send(
                route.peer,
                LARGE_TAG,
                route.out,
                route.out.pieceBytes(piece, MessageBuffer.LARGE_BYTES));
        sendSmall(route.peer, nothing, 0);
      }
      if (piece < inPieces) {
        MessageBuffer buffer = largeIn.next();
        receiveSmall(route.peer, nothing, 0);
        buffer.receive(
            route.peer, LARGE_TAG, route.in, route.in.pieceBytes(piece, MessageBuffer.LARGE_BYTES));
      }
    }
  }

  /** Whether it is one piece that MPJ Express sends without asking the receiver. */
  private static boolean isSmall(ByteStream stream) {
    return stream.bytes() > 0 && stream.bytes() <= MessageBuffer.EAGER_BYTES;
  }

  private static int largePieces(ByteStream stream) {
    return isSmall(stream) ? 0 : stream.pieces(MessageBuffer.LARGE_BYTES);
  }

  private void sendSmall(int peer, ByteStream source, int bytes) {
    smallOut.send(peer, SMALL_TAG, source, bytes);
    smallOut.finish();
    onProgress.run();
  }

  private void receiveSmall(int peer, ByteStream destination, int bytes) {
    smallIn.receive(peer, SMALL_TAG, destination, bytes);
    smallIn.finish();
    onProgress.run();
  }

  /** Buffers that take turns, so that pieces complete in the order in which they started. */
  private static final class Ring {
    private final MessageBuffer[] buffers = new MessageBuffer[WINDOW];
    private int oldest;

    MessageBuffer next() {
      MessageBuffer buffer = buffers[oldest];
      oldest = (oldest + 1) % WINDOW;
      buffer.finish();
      return buffer;
    }

    void drain() {
      for (int i = 0; i < WINDOW; i++) {
        next();
      }
    }
  }
}

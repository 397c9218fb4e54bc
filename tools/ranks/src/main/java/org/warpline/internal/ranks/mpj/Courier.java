package org.warpline.internal.ranks.mpj;

import java.util.Collection;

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
final class Courier {
  private static final int SMALL_TAG = 1;
  private static final int LARGE_TAG = 2;

  /** One piece is copied while another travels. */
  private static final int WINDOW = 2;

  /** The traffic with one peer. */
  record Route(int peer, Stream out, Stream in) {
    Route(int peer) {
      this(peer, new Stream(), new Stream());
    }
  }

  private final Parcel smallOut;
  private final Parcel smallIn;
  private final Ring largeOut = new Ring();
  private final Ring largeIn = new Ring();
  private final Stream nothing = new Stream();
  private final Runnable onProgress;

  Courier(MpjLibrary library, Object world, Runnable onProgress) {
    this.onProgress = onProgress;
    smallOut = Parcel.forSending(library, world, Parcel.EAGER_BYTES);
    smallIn = Parcel.forReceiving(library, world, Parcel.EAGER_BYTES);
    for (int i = 0; i < WINDOW; i++) {
      largeOut.parcels[i] = Parcel.forSending(library, world, Parcel.LARGE_BYTES);
      largeIn.parcels[i] = Parcel.forReceiving(library, world, Parcel.LARGE_BYTES);
    }
  }

  /** Returns when all has been sent and received. The routes are ordered by rank XOR peer. */
  void carry(Collection<Route> routes) {
    for (Route route : routes) {
      if (route.out.isSmall()) {
        sendSmall(route.peer, route.out, route.out.pieceBytes(0));
      }
    }
    routes.forEach(this::carryLarge);
    largeIn.drain();
    largeOut.drain();
    for (Route route : routes) {
      if (route.in.isSmall()) {
        receiveSmall(route.peer, route.in, route.in.pieceBytes(0));
      }
    }
  }

  private void carryLarge(Route route) {
    int outPieces = route.out.largePieces();
    int inPieces = route.in.largePieces();
    for (int piece = 0; piece < Math.max(outPieces, inPieces); piece++) {
      if (piece < outPieces) {
        largeOut.next().send(route.peer, LARGE_TAG, route.out, route.out.pieceBytes(piece));
        sendSmall(route.peer, nothing, 0);
      }
      if (piece < inPieces) {
        Parcel parcel = largeIn.next();
        receiveSmall(route.peer, nothing, 0);
        parcel.receive(route.peer, LARGE_TAG, route.in, route.in.pieceBytes(piece));
      }
    }
  }

  private void sendSmall(int peer, Stream source, int bytes) {
    smallOut.send(peer, SMALL_TAG, source, bytes);
    smallOut.finish();
    onProgress.run();
  }

  private void receiveSmall(int peer, Stream destination, int bytes) {
    smallIn.receive(peer, SMALL_TAG, destination, bytes);
    smallIn.finish();
    onProgress.run();
  }

  /** Parcels that take turns, so that pieces complete in the order in which they started. */
  private static final class Ring {
    private final Parcel[] parcels = new Parcel[WINDOW];
    private int oldest;

    Parcel next() {
      Parcel parcel = parcels[oldest];
      oldest = (oldest + 1) % WINDOW;
      parcel.finish();
      return parcel;
    }

    void drain() {
      for (int i = 0; i < WINDOW; i++) {
        next();
      }
    }
  }
}

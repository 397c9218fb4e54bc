package org.warpline.internal.ranks.control;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/** The start-up port. Each caller gets a thread of its own, so a silent one holds up nobody. */
public final class Reception {
  private static final int SECRET_BYTES = 16;
  private static final int BACKLOG = 2 * PeerTable.MAX_RANKS;

  private final ServerSocket server;
  private final Invitation invitation;
  private final Map<Handshake, Socket> halfLines = new ConcurrentHashMap<>();

  private Reception(@Nullable InetAddress bound, List<InetAddress> addresses) throws IOException {
    byte[] secret = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    server = new ServerSocket(0, BACKLOG, bound);
    invitation = new Invitation(HexFormat.of().formatHex(secret), server.getLocalPort(), addresses);
  }

  public static Reception onLoopback() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try {
      return new Reception(loopback, List.of(loopback));
    } catch (IOException cause) {
      throw noPort(cause);
    }
  }

  /** On the named interface, or on all. */
  public static Reception onNetwork(@Nullable String interfaceName) {
    try {
      List<InetAddress> addresses = Addresses.of(interfaceName);
      if (addresses.isEmpty()) {
        throw Failure.badCall(
            interfaceName == null
                ? "rank 0 has no network; a container must share that of its host"
                : "--rank-interface "
                    + interfaceName
                    + ": no such interface is up and has an address");
      }
      return interfaceName == null
          ? new Reception(null, addresses)
          : new Reception(addresses.getFirst(), addresses.subList(0, 1));
    } catch (IOException cause) {
      throw noPort(cause);
    }
  }

  private static Failure noPort(IOException cause) {
    return new Failure(
        Failure.FAULT, "cannot open a port for the ranks: " + cause.getMessage(), cause);
  }

  public Invitation invitation() {
    return invitation;
  }

  /** Hands over the line of each caller who knows the secret, until closed. */
  void open(BiConsumer<Handshake, Line> guests) {
    Thread.startVirtualThread(
        () -> {
          while (!server.isClosed()) {
            try {
              Socket caller = server.accept();
              Thread.startVirtualThread(() -> greet(caller, guests));
            } catch (IOException closedOrOutOfDescriptors) {
              LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
          }
        });
  }

  private void greet(Socket caller, BiConsumer<Handshake, Line> guests) {
    try {
      Handshake hello = Handshake.read(caller, invitation.secret());
      if (hello.lifeline()) {
        halfLines.put(hello, caller);
        Handshake.welcome(caller);
        return;
      }
      Socket lifeline = halfLines.remove(new Handshake(hello.seat(), true, hello.process()));
      if (lifeline == null) {
        throw new IOException("a rank opens its lifeline first");
      }
      Handshake.welcome(caller);
      guests.accept(hello, new Line(caller, lifeline));
    } catch (IOException stray) {
      Line.closeQuietly(caller);
    }
  }

  public void close() {
    Line.closeQuietly(server);
  }
}

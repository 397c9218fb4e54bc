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

/** The start-up port. Each client gets a thread of its own, so a silent one holds up nobody. */
public final class StartupListener {
  private static final int SECRET_BYTES = 16;
  private static final int BACKLOG = 2 * PeerTable.MAX_RANKS;

  private final ServerSocket server;
  private final CoordinatorAddress coordinator;
  private final Map<Handshake, Socket> lifelines = new ConcurrentHashMap<>();

  private StartupListener(@Nullable InetAddress bound, List<InetAddress> addresses) {
    byte[] secret = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    try {
      server = new ServerSocket(0, BACKLOG, bound);
    } catch (IOException cause) {
      throw new Failure(
          Failure.FAULT, "cannot open a port for the ranks: " + cause.getMessage(), cause);
    }
    coordinator =
        new CoordinatorAddress(HexFormat.of().formatHex(secret), server.getLocalPort(), addresses);
  }

  public static StartupListener onLoopback() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    return new StartupListener(loopback, List.of(loopback));
  }

  /** On the named interface, or on all. */
  public static StartupListener onNetwork(@Nullable String interfaceName) {
    List<InetAddress> addresses = HostAddresses.of(interfaceName);
    if (addresses.isEmpty()) {
      throw Failure.badCall(
          interfaceName == null
              ? "rank 0 has no network; a container must share that of its host"
              : "--rank-interface "
                  + interfaceName
                  + ": no such interface is up and has an address");
    }
    return interfaceName == null
        ? new StartupListener(null, addresses)
        : new StartupListener(addresses.getFirst(), addresses.subList(0, 1));
  }

  public CoordinatorAddress address() {
    return coordinator;
  }

  /** Hands over the connection of each client that knows the secret, until closed. */
  void open(BiConsumer<Handshake, Connection> arrivals) {
    Thread.startVirtualThread(
        () -> {
          while (!server.isClosed()) {
            try {
              Socket client = server.accept();
              Thread.startVirtualThread(() -> authenticate(client, arrivals));
            } catch (IOException closedOrOutOfDescriptors) {
              LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
          }
        });
  }

  private void authenticate(Socket client, BiConsumer<Handshake, Connection> arrivals) {
    try {
      Handshake hello = Handshake.read(client, coordinator.secret());
      if (hello.lifeline()) {
        lifelines.put(hello, client);
        Handshake.accept(client);
        return;
      }
      Socket lifeline = lifelines.remove(new Handshake(hello.id(), true, hello.process()));
      if (lifeline == null) {
        throw new IOException("a rank opens its lifeline first");
      }
      Handshake.accept(client);
      arrivals.accept(hello, new Connection(client, lifeline));
    } catch (IOException stray) {
      Connection.closeQuietly(client);
    }
  }

  public void close() {
    Connection.closeQuietly(server);
  }
}

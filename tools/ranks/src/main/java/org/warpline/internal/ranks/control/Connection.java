package org.warpline.internal.ranks.control;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;

/**
 * The link between a rank and the coordinator: one socket for messages, and one that stays idle.
 *
 * <p>TCP probes only an idle connection. The kernel answers the probes for a stopped process, but
 * nobody does for a dead node, so a death is told from a hang.
 */
final class Connection {
  // A node is dead after 5 + 3 * 5 = 20 seconds without an answer.
  private static final int PROBE_IDLE_SECONDS = 5;
  private static final int PROBE_INTERVAL_SECONDS = 3;
  private static final int PROBE_COUNT = 5;

  private final Socket messages;
  private final Socket lifeline;
  private final DataOutputStream out;

  Connection(Socket messages, Socket lifeline) throws IOException {
    this.messages = messages;
    this.lifeline = lifeline;
    this.out = new DataOutputStream(new BufferedOutputStream(messages.getOutputStream(), 512));
    messages.setTcpNoDelay(true);
    messages.setSoTimeout(0);
    lifeline.setSoTimeout(0);
    lifeline.setKeepAlive(true);
    if (lifeline.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_IDLE_SECONDS);
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_INTERVAL_SECONDS);
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, PROBE_COUNT);
    }
  }

  /** A rank's side: tries each address that may lead to the coordinator. */
  static Connection open(CoordinatorAddress coordinator, RankId id) throws IOException {
    String process = "process " + ProcessHandle.current().pid() + " on " + HostAddresses.hostName();
    IOException failure = new IOException("it has no address");
    for (InetAddress address : coordinator.routesFrom(HostAddresses.of(null))) {
      Socket lifeline = new Socket(Proxy.NO_PROXY);
      Socket messages = new Socket(Proxy.NO_PROXY);
      try {
        new Handshake(id, true, process).connect(lifeline, address, coordinator);
        new Handshake(id, false, process).connect(messages, address, coordinator);
        return new Connection(messages, lifeline);
      } catch (IOException cause) {
        closeQuietly(lifeline, messages);
        String where = address.getHostAddress() + " port " + coordinator.port();
        failure = new IOException(where + ": " + cause.getMessage(), cause);
      }
    }
    throw failure;
  }

  InetAddress farAddress() {
    return messages.getInetAddress();
  }

  /** Hands over each message that arrives, and {@link ControlMessage.Closed} last. */
  void listen(Consumer<ControlMessage> listener) {
    Thread.startVirtualThread(() -> readMessages(listener));
    Thread.startVirtualThread(this::watchLifeline);
  }

  private void readMessages(Consumer<ControlMessage> listener) {
    try {
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(messages.getInputStream(), 512));
      while (true) {
        listener.accept(ControlMessage.read(in));
      }
    } catch (IOException closed) {
      listener.accept(new ControlMessage.Closed());
    } catch (OutOfMemoryError noHeap) {
      OutOfHeap.halt();
    }
  }

  private void watchLifeline() {
    try {
      // An orderly end shows on the other socket too, after the messages that are still on it.
      int _ = lifeline.getInputStream().read();
    } catch (IOException unanswered) {
      closeQuietly(messages, lifeline);
    }
  }

  void send(ControlMessage message) {
    try {
      message.write(out);
      out.flush();
    } catch (IOException closed) {
      // The listener hears of it.
    }
  }

  static void closeQuietly(Closeable... sockets) {
    for (Closeable socket : sockets) {
      try {
        socket.close();
      } catch (IOException alreadyBroken) {
        // Nothing is left to release.
      }
    }
  }
}

package org.warpline.internal.ranks.control;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.List;

/** A member's side of the start-up port. */
final class Caller {
  private Caller() {}

  /** Tries each address that may lead to the coordinator. */
  static Line call(Invitation invitation, Seat seat) throws IOException {
    String process = "process " + ProcessHandle.current().pid() + " on " + hostName();
    List<InetAddress> routes = invitation.routesFrom(Addresses.of(null));
    IOException failure = new IOException("it has no address");
    for (InetAddress address : routes) {
      try {
        return call(address, invitation, seat, process);
      } catch (IOException cause) {
        String where = address.getHostAddress() + " port " + invitation.port();
        failure = new IOException(where + ": " + cause.getMessage(), cause);
      }
    }
    throw failure;
  }

  private static Line call(InetAddress address, Invitation invitation, Seat seat, String process)
      throws IOException {
    Socket lifeline = new Handshake(seat, true, process).dial(address, invitation);
    try {
      return new Line(new Handshake(seat, false, process).dial(address, invitation), lifeline);
    } catch (IOException refused) {
      Line.closeQuietly(lifeline);
      throw refused;
    }
  }

  private static String hostName() {
    String node = System.getenv("SLURMD_NODENAME");
    try {
      return node != null ? node : InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unresolved) {
      return "a host without a name";
    }
  }
}

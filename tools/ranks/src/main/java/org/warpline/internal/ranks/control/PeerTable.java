package org.warpline.internal.ranks.control;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.warpline.internal.core.Failure;

/** The list of all ranks' addresses and ports, in the form that MPJ Express reads. */
public final class PeerTable {
  /** MPJ Express reads the list with readUTF, and this many entries always fit its 65,535 bytes. */
  public static final int MAX_RANKS = 2304;

  private static final int MAX_BYTES = 65_535;
  private static final String HEADER = "#Peer Information";

  /** Stands for the coordinator's host, which each rank knows by the address that it dialled. */
  private static final String COORDINATOR_HOST = "*";

  record Entry(InetAddress address, ControlMessage.Ports ports) {}

  private PeerTable() {}

  /** From the addresses that the coordinator sees, in rank order. */
  static String of(List<Entry> entries) {
    StringBuilder table = new StringBuilder(HEADER);
    for (int rank = 0; rank < entries.size(); rank++) {
      Entry entry = entries.get(rank);
      table.append(';');
      table.append(entry.address.isLoopbackAddress() ? COORDINATOR_HOST : shortest(entry.address));
      table.append('@').append(entry.ports.read()).append('@').append(entry.ports.write());
      table.append('@').append(rank);
    }
    return checked(table.toString());
  }

  static String forRank(String table, InetAddress coordinator) {
    return checked(table.replace(COORDINATOR_HOST, shortest(coordinator)));
  }

  /** Java also reads an IPv4 address as one number. With dots, 2,048 ranks may not fit. */
  private static String shortest(InetAddress address) {
    return address instanceof Inet4Address
        ? Integer.toUnsignedString(ByteBuffer.wrap(address.getAddress()).getInt())
        : address.getHostAddress();
  }

  private static String checked(String table) {
    if (table.length() > MAX_BYTES) {
      throw Failure.badCall(
          "MPJ Express cannot list this many ranks with IPv6 addresses; use fewer, or name an IPv4"
              + " network with --rank-interface");
    }
    return table;
  }
}

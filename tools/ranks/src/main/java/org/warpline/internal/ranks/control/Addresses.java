package org.warpline.internal.ranks.control;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** This host's network addresses. */
final class Addresses {
  private Addresses() {}

  /** Those of the named interface, or of all: loopback first, then IPv4, in the kernel's order. */
  static List<InetAddress> of(@Nullable String interfaceName) throws SocketException {
    List<InetAddress> addresses = new ArrayList<>();
    List<NetworkInterface> devices =
        NetworkInterface.networkInterfaces()
            .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
            .toList();
    for (NetworkInterface device : devices) {
      if ((interfaceName == null || interfaceName.equals(device.getName())) && device.isUp()) {
        device
            .inetAddresses()
            .filter(address -> !address.isLinkLocalAddress() && !address.isLoopbackAddress())
            .forEach(addresses::add);
        if (device.isLoopback()) {
          addresses.add(InetAddress.getLoopbackAddress());
        }
      }
    }
    addresses.sort(
        Comparator.comparing((InetAddress address) -> !address.isLoopbackAddress())
            .thenComparing(address -> !(address instanceof Inet4Address)));
    return addresses;
  }
}

package org.warpline.internal.ranks.control;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/** This host's name and network addresses. */
final class HostAddresses {
  private HostAddresses() {}

  /** Those of the named interface, or of all: loopback first, then IPv4, in the kernel's order. */
  static List<InetAddress> of(@Nullable String interfaceName) {
    List<InetAddress> addresses = new ArrayList<>();
    try {
      List<NetworkInterface> devices = Collections.list(NetworkInterface.getNetworkInterfaces());
      devices.sort(Comparator.comparingInt(NetworkInterface::getIndex));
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
    } catch (SocketException cause) {
      throw new Failure(Failure.FAULT, "this host has no network: " + cause.getMessage(), cause);
    }
    addresses.sort(
        Comparator.comparing((InetAddress address) -> !address.isLoopbackAddress())
            .thenComparing(address -> !(address instanceof Inet4Address)));
    return addresses;
  }

  static String hostName() {
    String node = System.getenv("SLURMD_NODENAME");
    try {
      return node != null ? node : InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unresolved) {
      return "a host without a name";
    }
  }
}

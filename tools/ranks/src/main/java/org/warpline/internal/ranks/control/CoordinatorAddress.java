package org.warpline.internal.ranks.control;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Where the coordinator listens, and the secret that lets a rank in. */
public record CoordinatorAddress(String secret, int port, List<InetAddress> addresses) {
  public String text() {
    return addresses.stream()
        .map(address -> address.getHostAddress().replaceFirst("%.*", ""))
        .collect(Collectors.joining(" ", secret + " " + port + " ", ""));
  }

  public static Optional<CoordinatorAddress> parse(String text) {
    String[] words = text.strip().split(" ", -1);
    if (words.length < 3 || !words[1].matches("\\d{1,5}") || Integer.parseInt(words[1]) > 0xffff) {
      return Optional.empty();
    }
    try {
      List<InetAddress> addresses =
          Arrays.stream(words).skip(2).map(InetAddress::ofLiteral).toList();
      return Optional.of(new CoordinatorAddress(words[0], Integer.parseInt(words[1]), addresses));
    } catch (IllegalArgumentException notAnAddress) {
      return Optional.empty();
    }
  }

  /**
   * The addresses to try from a host that has the given ones. An address that two hosts both have,
   * such as loopback or a container bridge, does not lead from one to the other.
   */
  List<InetAddress> routesFrom(Collection<InetAddress> own) {
    List<InetAddress> foreign = addresses.stream().filter(to -> !own.contains(to)).toList();
    return foreign.isEmpty() ? addresses.subList(0, 1) : foreign;
  }
}

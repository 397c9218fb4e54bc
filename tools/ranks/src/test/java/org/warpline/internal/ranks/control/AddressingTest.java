package org.warpline.internal.ranks.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Nothing here opens a connection. */
class AddressingTest {
  private static List<InetAddress> addresses(String... literals) {
    return Arrays.stream(literals).map(InetAddress::ofLiteral).toList();
  }

  @Test
  void theLargestWorldFitsWhatMpjCanRead() throws IOException {
    InetAddress longest = InetAddress.ofLiteral("203.0.113.255");
    PeerTable.Entry entry = new PeerTable.Entry(longest, new ControlMessage.Ports(39_999, 40_000));

    String table = PeerTable.of(Collections.nCopies(PeerTable.MAX_RANKS, entry));

    new DataOutputStream(OutputStream.nullOutputStream()).writeUTF(table);
    String[] last = table.substring(table.lastIndexOf(';') + 1).split("@", -1);
    assertThat(InetAddress.ofLiteral(last[0])).isEqualTo(longest);
    assertThat(last).endsWith("39999", "40000", Integer.toString(PeerTable.MAX_RANKS - 1));
  }

  @Test
  void anotherHostSkipsTheAddressesThatItHasItself() {
    List<InetAddress> own = addresses("127.0.0.1", "203.0.113.1", "198.51.100.1");
    CoordinatorAddress coordinator = new CoordinatorAddress("secret", 4000, own);

    assertThat(coordinator.routesFrom(own)).isEqualTo(addresses("127.0.0.1"));
    assertThat(coordinator.routesFrom(addresses("127.0.0.1", "203.0.113.1", "198.51.100.2")))
        .isEqualTo(addresses("198.51.100.1"));
  }

  @Test
  void anAddressSurvivesAsTextAndNothingElseIsOne() {
    CoordinatorAddress coordinator =
        new CoordinatorAddress("secret", 4000, addresses("127.0.0.1", "2001:db8::1"));

    assertThat(CoordinatorAddress.parse(coordinator.text())).contains(coordinator);
    assertThat(List.of("", "secret 4000", "secret 99999 ::1", "secret 4000 some.name"))
        .allMatch(text -> CoordinatorAddress.parse(text).isEmpty());
  }
}

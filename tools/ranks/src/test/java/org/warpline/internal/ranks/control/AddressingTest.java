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
    PeerTable.Entry entry = new PeerTable.Entry(longest, new Note.Ports(39_999, 40_000));

    String table = PeerTable.of(Collections.nCopies(PeerTable.MAX_RANKS, entry));

    new DataOutputStream(OutputStream.nullOutputStream()).writeUTF(table);
    String[] last = table.substring(table.lastIndexOf(';') + 1).split("@", -1);
    assertThat(InetAddress.ofLiteral(last[0])).isEqualTo(longest);
    assertThat(last).endsWith("39999", "40000", Integer.toString(PeerTable.MAX_RANKS - 1));
  }

  @Test
  void anotherHostSkipsTheAddressesThatItHasItself() {
    List<InetAddress> own = addresses("127.0.0.1", "203.0.113.1", "198.51.100.1");
    Invitation invitation = new Invitation("secret", 4000, own);

    assertThat(invitation.routesFrom(own)).isEqualTo(addresses("127.0.0.1"));
    assertThat(invitation.routesFrom(addresses("127.0.0.1", "203.0.113.1", "198.51.100.2")))
        .isEqualTo(addresses("198.51.100.1"));
  }

  @Test
  void anInvitationSurvivesAsTextAndNothingElseIsOne() {
    Invitation invitation = new Invitation("secret", 4000, addresses("127.0.0.1", "2001:db8::1"));

    assertThat(Invitation.parse(invitation.text())).contains(invitation);
    assertThat(List.of("", "secret 4000", "secret 99999 ::1", "secret 4000 some.name"))
        .allMatch(text -> Invitation.parse(text).isEmpty());
  }
}

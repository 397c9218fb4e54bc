package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.warpline.internal.ranks.Drill.Scenario;
import org.warpline.internal.ranks.control.CoordinatorAddress;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** Real ranks, started one by one, that meet through their folder. */
@Tag("slow")
class PeersTest {
  @TempDir Path folder;

  private Program rank(NetworkNamespace host, Scenario scenario, int rank, int size) {
    return Drills.asRank(host.program(Drills.command(scenario, folder.resolve("out"))), rank, size)
        .timeout(Duration.ofMinutes(3));
  }

  @Test
  @ResourceLock(Drills.CORES)
  void ranksOnTwoHostsExchangeDataAndLeaveNoFile() {
    try (NetworkNamespace near = NetworkNamespace.create();
        NetworkNamespace far = NetworkNamespace.create()) {
      near.connect(far);
      // Rank 1 reaches rank 0 over loopback, which is of no use to rank 2.
      try (Running zero = rank(near, Scenario.TRAFFIC, 0, 3).start();
          Running one = rank(near, Scenario.TRAFFIC, 1, 3).start();
          Running two = rank(far, Scenario.TRAFFIC, 2, 3).start()) {
        for (Running rank : List.of(zero, one, two)) {
          assertThat(rank.await().expect(0).out()).contains("checked");
        }
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aHostThatFallsSilentIsDeadLongBeforeTheTimeout() {
    try (NetworkNamespace near = NetworkNamespace.create();
        NetworkNamespace far = NetworkNamespace.create()) {
      near.connect(far);
      try (Running zero =
              rank(near, Scenario.RUN_UNTIL_STOPPED, 0, 2).with("--rank-interface=cable").start();
          Running one = rank(far, Scenario.RUN_UNTIL_STOPPED, 1, 2).start()) {
        List<Long> pids =
            List.of(Drills.awaitRanks(zero, 1).getFirst(), Drills.awaitRanks(one, 1).getFirst());
        far.pullCable();

        Drills.assertAllEnd(pids);
        assertThat(zero.await().expect(1).err()).contains("rank 1 ", "cannot be reached");
        assertThat(one.await().expect(1).err()).contains("rank 0 ", "cannot be reached");
      }
    }
  }

  @Test
  void strayClientsNeitherJoinNorStall() throws IOException {
    // One says nothing, one speaks HTTP, and one claims rank 1 with a wrong secret.
    String strays =
        """
        exec 3<>/dev/tcp/127.0.0.1/$0 4<>/dev/tcp/127.0.0.1/$0 5<>/dev/tcp/127.0.0.1/$0
        printf 'GET / HTTP/1.0\\r\\n\\r\\n' >&4
        printf '%032d\\0\\0\\0\\1\\0\\0\\0\\2\\1\\0\\0' 0 >&5
        echo "answer: [$(cat <&5 2>/dev/null)]"
        exec sleep 200
        """;
    Path file = folder.resolve("out/.warpline-ranks-manual");
    try (NetworkNamespace host = NetworkNamespace.ifPossible();
        Running zero = rank(host, Scenario.GREET, 0, 2).start()) {
      zero.awaitUntil("the address file", () -> Files.exists(file));
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
      int port = CoordinatorAddress.parse(Files.readString(file)).orElseThrow().port();
      try (Running clients = host.program("bash", "-ec", strays, port).start()) {
        clients.awaitUntil("a refusal", () -> clients.out().contains("answer: []"));

        rank(host, Scenario.GREET, 1, 2).timeout(Duration.ofSeconds(25)).succeed();
        zero.await().expect(0);
      }
    }
  }

  @Test
  void ranksThatDisagreeOnTheSizeBothRefuse() {
    try (NetworkNamespace host = NetworkNamespace.ifPossible();
        Running zero = rank(host, Scenario.GREET, 0, 2).start();
        Running one = rank(host, Scenario.GREET, 1, 3).start()) {
      for (Running rank : List.of(zero, one)) {
        assertThat(rank.await().expect(2).err()).contains("a world of 3, and rank 0 one of 2");
      }
    }
  }

  @Test
  void aRankThatNeverComesIsNamed() {
    try (NetworkNamespace host = NetworkNamespace.ifPossible()) {
      assertThat(rank(host, Scenario.GREET, 0, 2).with("--rank-timeout=3").run().expect(1).err())
          .contains("rank 1 did not join");
      assertThat(rank(host, Scenario.GREET, 1, 2).with("--rank-timeout=1").run().expect(1).err())
          .contains("did not find rank 0", ".warpline-ranks-manual");
    }
  }
}

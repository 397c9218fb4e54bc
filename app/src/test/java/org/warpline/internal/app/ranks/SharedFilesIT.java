package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** What NFS and Lustre need of the ranks, seen in the system calls of each. */
class SharedFilesIT {
  private static final int PAGE_BYTES = 1 << 16;
  private static final Pattern WRITE =
      Pattern.compile("pwrite64\\(\\d+<(.*\\.arrow)>, .*, (\\d+), (\\d+)\\)");

  /** A vector field on this grid has six slabs, and a transpose several chunks. */
  private static final String SIZE = "124x126x120";

  private static final List<String> SETTINGS =
      List.of(
          "--preset=paper",
          "--iterations=1",
          "--krylov-iterations=1",
          "--time-steps=1",
          "--threads=1");

  @TempDir static Path shared;
  @TempDir Path folder;

  private record Write(int rank, String file, long position, long bytes) {}

  @BeforeAll
  static void solveOnOneRank() {
    Program.warpline("synthetic", "--size", SIZE, "--out", shared).succeed();
    Program.of(new ShiftedPair(shared).solve(shared.resolve("alone"), SETTINGS)).succeed();
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI, 4", "MPICH, 6"})
  void ranksShareNoPageAndMissNoName(Mpiexec mpiexec, int ranks) throws IOException {
    Path out = folder.resolve("out");
    String traced =
        "exec \"$0\" -ff --seccomp-bpf -qq -y -s0 -e trace=%file,write,writev,pwrite64,pwritev,mmap"
            + " -o trace.${PMI_RANK:-$OMPI_COMM_WORLD_RANK} \"$@\"";
    try (NetworkNamespace host = NetworkNamespace.ifPossible()) {
      host.program(mpiexec.command(ranks), "sh", "-c", traced, Require.tool("strace"))
          .with(new ShiftedPair(shared).solve(out, SETTINGS))
          .in(folder)
          .succeed();
    }
    ShiftedPair.assertSameResult(out, shared.resolve("alone"));

    List<Write> writes = new ArrayList<>();
    for (int rank = 0; rank < ranks; rank++) {
      for (String call : calls(rank)) {
        Matcher write = WRITE.matcher(call);
        if (write.lookingAt()) {
          writes.add(
              new Write(
                  rank,
                  write.group(1),
                  Long.parseLong(write.group(3)),
                  Long.parseLong(write.group(2))));
        } else {
          assertThat(call).as("another way to write").doesNotMatch("(p?write|mmap).*\\.arrow>.*");
        }
        if (rank > 0 && call.contains("ENOENT")) {
          assertThat(call)
              .as("NFS remembers a missing name")
              .doesNotContain(out + "/checkpoint", OutputFolder.stagingOf(out).toString());
        }
      }
    }
    assertNoPageHasTwoWriters(writes);
    List<Write> map = writes.stream().filter(write -> write.file.endsWith("/map.arrow")).toList();
    assertThat(map.stream().map(Write::rank).distinct()).hasSize(ranks);
    assertThat(map).as("schema, footer and six slabs").hasSize(8);
    assertThat(map.stream().mapToLong(Write::bytes).sum()).isGreaterThan(3L * 4 * 124 * 126 * 120);
    assertThat(writes).anyMatch(write -> write.rank > 0 && write.file.contains("checkpoint"));
  }

  private List<String> calls(int rank) throws IOException {
    List<String> calls = new ArrayList<>();
    for (String name : folder.toFile().list()) {
      if (name.startsWith("trace." + rank + ".")) {
        calls.addAll(Files.readAllLines(folder.resolve(name)));
      }
    }
    return calls;
  }

  private static void assertNoPageHasTwoWriters(List<Write> writes) {
    Map<String, Set<Integer>> writers = new HashMap<>();
    for (Write write : writes) {
      long last = (write.position + write.bytes - 1) / PAGE_BYTES;
      for (long page = write.position / PAGE_BYTES; page <= last; page++) {
        writers.computeIfAbsent(write.file + " page " + page, _ -> new TreeSet<>()).add(write.rank);
      }
    }
    writers.forEach((page, ranks) -> assertThat(ranks).as(page).hasSize(1));
  }
}

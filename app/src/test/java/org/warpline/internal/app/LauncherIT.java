package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** The shell side of bin/*. Most tests give it a "java" that prints its arguments. */
class LauncherIT {
  @TempDir Path dir;

  @Test
  void everyLauncherStartsThroughLinksFromAnyFolderAndPrintsNothingElse() throws IOException {
    for (String name : Launchers.NAMES) {
      Path first = Files.createSymbolicLink(dir.resolve("to " + name), Checkout.bin(name));
      Files.createSymbolicLink(dir.resolve("again " + name), first.getFileName());
      Outcome outcome = Program.of("./again " + name, "--version").in(dir).succeed();
      assertThat(outcome.out()).matches("warpline [0-9.]+\\S*\n");
      assertThat(outcome.err()).isEmpty();
      Files.delete(dir.resolve("again " + name));
      Files.delete(first);
    }
  }

  @Test
  void anOldJavaHomeIsPassedOver() throws IOException {
    Path path = Path.of(System.getProperty("java.home"), "bin");
    Outcome outcome =
        Program.warpline("--version")
            .env("JAVA_HOME", fakeJava("17.0.15"))
            .env("PATH", path + ":" + System.getenv("PATH"))
            .succeed();
    assertThat(outcome.out()).startsWith("warpline ");
  }

  @Test
  void aChosenJavaThatIsTooOldIsNamed() throws IOException {
    Path old = fakeJava("1.8.0_402");
    assertThat(Program.warpline().env("WARPLINE_JAVA_HOME", old).run().expect(2).err())
        .contains(old.toString(), "Java 25");
  }

  @Test
  void argumentsArriveUntouchedAndTheUsersOptionsWin() throws IOException {
    List<String> given =
        javaArguments(
            Program.warpline("a b", "*", "$HOME", "").env("WARPLINE_JAVA_OPTS", " -Xmx1g  -Dx=* "));
    assertThat(given).endsWith("a b", "*", "$HOME", "").containsSequence("-Xmx1g", "-Dx=*");
    assertThat(given).filteredOn(argument -> argument.startsWith("-Xmx")).endsWith("-Xmx1g");
  }

  /** A budget of 1000 MB gives a heap of 750 MB. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "WARPLINE_MEMORY_MB=1000",
        "SLURM_MEM_PER_NODE=1000",
        "SLURM_MEM_PER_NODE=0 WARPLINE_MEMORY_MB=1000",
        "SLURM_MEM_PER_NODE=4000 SLURM_STEP_TASKS_PER_NODE=1 MPI_LOCALNRANKS=4",
        "SLURM_MEM_PER_NODE=3000 OMPI_COMM_WORLD_LOCAL_SIZE=3",
        "SLURM_MEM_PER_CPU=250 SLURM_CPUS_ON_NODE=4",
        "SLURM_MEM_PER_NODE=2000 SLURM_STEP_TASKS_PER_NODE=2(x4) SLURM_NODEID=3",
        "SLURM_MEM_PER_NODE=2000 SLURM_STEP_TASKS_PER_NODE=3(x2),2,1 SLURM_NODEID=2"
      })
  void theHeapFollowsTheJobsMemory(String variables) throws IOException {
    Program program = Program.of("env", List.of(variables.split(" ")), Checkout.bin("warpline"));
    assertThat(javaArguments(program)).contains("-Xmx750m");
  }

  @ParameterizedTest
  @CsvSource({
    "0::/slurm/job/task, slurm/job/memory.max, slurm/job/task/memory.max, max",
    "0::/, memory.max, other, max",
    "'5:cpu,memory:/job/task', memory/job/memory.limit_in_bytes,"
        + " memory/job/task/memory.limit_in_bytes, 9223372036854771712"
  })
  void aLimitOnAnyAncestorCgroupCounts(String groups, String limited, String free, String none)
      throws IOException {
    write(dir.resolve("self"), groups + "\n");
    write(dir.resolve(limited), (700L << 20) + "\n");
    write(dir.resolve(free), none + "\n");
    String script = "source \"$0\"; limit_mb=9999; follow_cgroups self .; echo $limit_mb";
    Path heap = Checkout.root().resolve("libexec/heap.sh");
    assertThat(Program.of("bash", "-c", script, heap).in(dir).succeed().out()).isEqualTo("700\n");
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException {
    Require.that(
        Program.of("bash", "-c", "((BASH_VERSINFO >= 4))").run().exitCode() == 0, "bash 4");
    Path completion = write(dir.resolve("c"), Program.warpline("completion").succeed().out());
    String script =
        """
        source "$0"
        try() {
          COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; COMP_POINT=${#COMP_LINE}
          _complete_warpline; echo "${COMPREPLY[*]}"
        }
        try warpline regi
        try warpline register --incom
        try warpline register --preset a
        try warpline register --distance l
        try warpline run --outd
        """;
    assertThat(Program.of("bash", "-c", script, completion).run().out().lines())
        .containsExactly("register", "--incompressible", "accurate", "lncc", "--outdir");
  }

  private List<String> javaArguments(Program program) throws IOException {
    return program.env("WARPLINE_JAVA_HOME", fakeJava("25.0.1")).succeed().out().lines().toList();
  }

  private Path fakeJava(String version) throws IOException {
    Path home = dir.resolve("java " + version);
    write(home.resolve("release"), "IMPLEMENTOR=\"x\"\nJAVA_VERSION=\"" + version + "\"\n");
    Path java = write(home.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwxr-xr-x"));
    return home;
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}

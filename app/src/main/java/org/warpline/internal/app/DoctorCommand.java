package org.warpline.internal.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.warpline.internal.app.pipeline.SearchPath;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Installation;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.ranks.MpjJar;
import org.warpline.internal.ranks.mpi.MpiFamily;
import org.warpline.internal.ranks.mpi.MpiLibrary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "doctor",
    description = "Show what Warpline finds on this machine, and what to do about the rest.",
    footerHeading = "%nExample:%n",
    footer = "  warpline doctor")
final class DoctorCommand implements Callable<Integer> {
  private static final double GIGABYTE = 1 << 30;
  private static final double COMFORTABLE_HEAP_GB = 1;

  @Mixin HelpOptions help = new HelpOptions();
  @Spec private CommandSpec spec;

  /** Nothing here keeps a pair from being registered, so none of these is an error. */
  private enum State {
    OK,
    NOTE,
    ABSENT
  }

  private record Finding(String subject, State state, String detail) {}

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    for (Finding finding :
        List.of(
            new Finding("Warpline", State.OK, Provenance.version() + " in " + Installation.home()),
            new Finding(
                "Java", State.OK, Runtime.version() + " in " + System.getProperty("java.home")),
            simd(),
            new Finding("Threads", State.OK, SharedOptions.availableCores() + " by default"),
            memory(),
            nextflow(),
            ps(),
            mpj(),
            mpi(MpiFamily.MPICH, "MPICH", "pmi2"),
            mpi(MpiFamily.OPEN_MPI, "Open MPI", "pmix"),
            slurm(),
            containers())) {
      String state = finding.state().name().toLowerCase(Locale.ROOT);
      out.printf(Locale.ROOT, "%-12s%-8s%s%n", finding.subject(), state, finding.detail());
    }
    out.flush();
    return 0;
  }

  private static Finding simd() {
    String kernels = Kernels.best().description();
    return kernels.equals(Kernels.plain().description())
        ? new Finding(
            "SIMD",
            State.NOTE,
            kernels + ": slower. The fast ones need AVX2 or ARM, and jdk.incubator.vector in Java")
        : new Finding("SIMD", State.OK, kernels);
  }

  private static Finding memory() {
    double heapGb = Runtime.getRuntime().maxMemory() / GIGABYTE;
    String detail = String.format(Locale.ROOT, "a heap of up to %.1f GB", heapGb);
    return heapGb < COMFORTABLE_HEAP_GB
        ? new Finding("Memory", State.NOTE, detail + ": little for full-size brains")
        : new Finding("Memory", State.OK, detail);
  }

  private static Finding nextflow() throws IOException {
    Path jars = Installation.lib().resolveSibling("nextflow");
    return Folders.names(jars).stream()
        .filter(name -> name.matches("nextflow-[0-9.]+\\.jar"))
        .map(name -> name.substring("nextflow-".length(), name.length() - ".jar".length()))
        .map(version -> new Finding("Nextflow", State.OK, version + ", included"))
        .findFirst()
        .orElse(new Finding("Nextflow", State.ABSENT, "'warpline run' needs it: run 'make build'"));
  }

  private static Finding ps() {
    return SearchPath.locate("ps")
        .map(file -> new Finding("ps", State.OK, file))
        .orElse(new Finding("ps", State.ABSENT, "'warpline run' needs it: install procps"));
  }

  private static Finding mpj() {
    return MpjJar.find()
        .map(jar -> new Finding("MPJ Express", State.OK, jar + ", for --ranks and plain srun"))
        .orElse(new Finding("MPJ Express", State.ABSENT, "for --ranks, " + MpjJar.HOW_TO_GET));
  }

  private static Finding mpi(MpiFamily family, String subject, String pmi) {
    String use = "for its mpiexec and srun --mpi=" + pmi;
    try {
      return MpiLibrary.named()
          .filter(library -> library.family() == family)
          .or(() -> MpiLibrary.find(family))
          .map(library -> new Finding(subject, State.OK, library + ", " + use))
          .orElse(
              new Finding(
                  subject, State.ABSENT, use + ", load its module or set " + MpiLibrary.VARIABLE));
    } catch (Failure unusable) {
      return new Finding(subject, State.NOTE, String.valueOf(unusable.getMessage()));
    }
  }

  private static Finding slurm() {
    List<String> found = onPath("sbatch", "srun");
    return found.size() == 2
        ? new Finding("SLURM", State.OK, String.join(", ", found))
        : new Finding("SLURM", State.ABSENT, "-profile slurm needs sbatch and srun on the PATH");
  }

  private static Finding containers() {
    List<String> found = onPath("podman", "docker", "apptainer");
    return found.isEmpty()
        ? new Finding("Containers", State.ABSENT, "their profiles need podman, docker or apptainer")
        : new Finding("Containers", State.OK, String.join(", ", found));
  }

  private static List<String> onPath(String... programs) {
    return Stream.of(programs).flatMap(program -> SearchPath.locate(program).stream()).toList();
  }
}

package org.warpline.internal.ranks.mpi;

import static org.warpline.internal.ranks.mpi.NativeCalls.libc;
import static org.warpline.internal.ranks.mpi.NativeCalls.text;

import java.io.File;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.transport.MonitoredCommunicator;
import org.warpline.internal.ranks.transport.Transport;

/** An MPI library of this machine, loaded and not yet started. */
public final class MpiLibrary implements Transport {
  /** Names the library, in place of the search. */
  public static final String VARIABLE = "WARPLINE_MPI_LIBRARY";

  private static final int RTLD_NOW = 2;
  private static final int RTLD_GLOBAL = 0x100;

  /** MPI_MAX_LIBRARY_VERSION_STRING of MPICH, whose is the longest. */
  private static final int VERSION_BYTES = 8192;

  /** UCX and PSM would take the signals by which the JVM finds null pointers and safepoints. */
  private static final Map<String, String> LEAVE_SIGNALS_ALONE =
      Map.of("UCX_ERROR_SIGNALS", "", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1");

  private final String file;
  private final long handle;

  private MpiLibrary(String file, long handle) {
    this.file = file;
    this.handle = handle;
  }

  /** The library that {@link #VARIABLE} names, if it is set. */
  public static Optional<MpiLibrary> named() {
    String file = System.getenv().getOrDefault(VARIABLE, "");
    if (file.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        load(file)
            .orElseThrow(
                () ->
                    Failure.badCall(
                        VARIABLE
                            + "="
                            + file
                            + " is no library of MPI 3 or later that loads here")));
  }

  /**
   * Looks beside the launcher, beside the PATH's mpiexec, and then where the system's loader does.
   */
  public static Optional<MpiLibrary> find(MpiFamily family) {
    List<String> files = new ArrayList<>();
    for (Path folder : launchersFolders()) {
      family.fileNames().stream()
          .map(folder::resolve)
          .filter(Files::exists)
          .forEach(file -> files.add(file.toString()));
    }
    files.addAll(family.fileNames());
    for (String file : files) {
      Optional<MpiLibrary> library = load(file).filter(loaded -> loaded.family() == family);
      if (library.isPresent()) {
        return library;
      }
    }
    return Optional.empty();
  }

  /** A module need not set LD_LIBRARY_PATH. The system's own folders are left to the loader. */
  private static List<Path> launchersFolders() {
    Stream<Path> parent =
        ProcessHandle.current().parent().flatMap(process -> process.info().command()).stream()
            .map(Path::of);
    Stream<Path> onPath =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, "mpiexec"))
            .filter(program -> program.isAbsolute() && Files.isExecutable(program))
            .limit(1);
    return Stream.concat(parent, onPath)
        .map(program -> program.resolveSibling("..").normalize())
        .filter(prefix -> prefix.getNameCount() > 0 && !prefix.equals(Path.of("/usr")))
        .flatMap(prefix -> Stream.of("lib", "lib64", "lib/release").map(prefix::resolve))
        .toList();
  }

  private static Optional<MpiLibrary> load(String file) {
    if (!System.getProperty("os.name").equals("Linux")) {
      return Optional.empty();
    }
    LEAVE_SIGNALS_ALONE.forEach((name, value) -> libc("setenv", text(name), text(value), 0));
    MpiLibrary library = new MpiLibrary(file, libc("dlopen", text(file), RTLD_NOW));
    return library.handle != 0 && library.has("MPI_Iallreduce")
        ? Optional.of(library)
        : Optional.empty();
  }

  public MpiFamily family() {
    return has("ompi_mpi_comm_world") ? MpiFamily.OPEN_MPI : MpiFamily.MPICH;
  }

  /** Such as "Open MPI v4.1.4". */
  public String version() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment version = arena.allocate(VERSION_BYTES);
      long length = arena.allocate(Long.BYTES).address();
      NativeCalls.call(symbol("MPI_Get_library_version"), version.address(), length);
      return version
          .getString(0)
          .strip()
          .split("[,\n]", 2)[0]
          .replace("Version:", "")
          .replaceAll("\\s+", " ");
    }
  }

  @Override
  public String name() {
    return MPI;
  }

  @Override
  public MonitoredCommunicator connect(
      int rank, int size, PortSwap ports, Consumer<Throwable> failures) {
    // Open MPI's plugins look for the library's symbols among the global ones.
    libc("dlopen", text(file), RTLD_NOW | RTLD_GLOBAL);
    MpiCalls mpi = new MpiCalls(this);
    mpi.init();
    if (mpi.size() != size || mpi.rank() != rank) {
      throw Failure.badCall(
          "the launcher does not match the MPI library: it started "
              + size
              + " ranks, and "
              + this
              + " sees a world of "
              + mpi.size()
              + (mpi.size() == size ? " in another order" : "")
              + ". Use that library's own mpiexec, srun --mpi=pmi2 for MPICH's family or"
              + " --mpi=pmix for Open MPI, or --transport mpj.");
    }
    return new MpiCommunicator(rank, size, mpi, version());
  }

  long symbol(String name) {
    long address = libc("dlsym", handle, text(name));
    if (address == 0) {
      throw Failure.badCall(file + ": this MPI library has no " + name);
    }
    return address;
  }

  private boolean has(String name) {
    return libc("dlsym", handle, text(name)) != 0;
  }

  @Override
  public String toString() {
    return version() + " (" + file + ")";
  }
}

package org.warpline.internal.testing;

import java.util.List;

/** Debian's two MPI launchers, kept to shared memory and loopback. */
public enum Mpiexec {
  MPICH,
  OPEN_MPI;

  /** The start of a command that runs the rest on so many ranks, however few cores there are. */
  public List<Object> command(int ranks) {
    List<Object> launcher =
        this == MPICH
            ? List.of(Require.tool("mpiexec.mpich"), "-hosts", "127.0.0.1", "-launcher", "fork")
            : List.of(
                Require.tool("mpiexec.openmpi"),
                "--allow-run-as-root",
                "--oversubscribe",
                "--mca",
                "btl",
                "self,vader",
                "--bind-to",
                "none");
    return List.of(onLoopback(), launcher, "-n", ranks);
  }

  /**
   * The start of a command, such as srun, whose ranks stay on this machine under either library.
   */
  public static List<String> onLoopback() {
    return List.of(
        "env",
        "UCX_TLS=self,sm",
        "OMPI_MCA_pml=ob1",
        "OMPI_MCA_btl=self,vader,tcp",
        "OMPI_MCA_btl_tcp_if_include=lo",
        "OMPI_MCA_oob_tcp_if_include=lo");
  }

  /** How the library's name starts in metrics.json. */
  public String library() {
    return this == MPICH ? "MPICH " : "Open MPI ";
  }
}

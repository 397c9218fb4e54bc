package org.warpline.internal.testing;

import java.nio.file.Path;

/** The two-node cluster of containers/slurm-local, in a network namespace if one can be made. */
public final class LocalSlurm implements AutoCloseable {
  private final NetworkNamespace host;
  private final Path state;

  private LocalSlurm(NetworkNamespace host, Path state) {
    this.host = host;
    this.state = state;
  }

  /** Starts a cluster whose files go into a new folder with a short, plain name. */
  public static LocalSlurm start(Path state) {
    Require.tool("slurmctld");
    Require.tool("munged");
    LocalSlurm cluster = new LocalSlurm(NetworkNamespace.ifPossible(), state);
    try {
      cluster.script("start");
    } catch (AssertionError failed) {
      cluster.host.close();
      throw failed;
    }
    return cluster;
  }

  /** A program, such as srun, that reaches this cluster. */
  public Program program(Object... command) {
    return host.program(command).env("SLURM_CONF", state.resolve("slurm.conf"));
  }

  @Override
  public void close() {
    try (host) {
      script("stop");
    }
  }

  private void script(String action) {
    Path script = Checkout.root().resolve("containers/slurm-local");
    host.program(script, action, "--state", state).succeed();
  }
}

package org.warpline.internal.ranks.transport;

import java.util.function.Consumer;

/** A way for ranks to send each other data. */
public interface Transport {
  String MPI = "mpi";
  String MPJ = "mpj";

  /** Gives this rank's ports for the list of everyone's. */
  interface PortSwap {
    String swap(int readPort, int writePort);
  }

  /** {@link #MPI} or {@link #MPJ}. */
  String name();

  /**
   * Connects to all other ranks, once per JVM, in the thread that will use the result.
   *
   * @param ports for a transport that has no launcher to introduce its ranks
   * @param failures hears what the transport's own threads throw
   */
  MonitoredCommunicator connect(int rank, int size, PortSwap ports, Consumer<Throwable> failures);
}

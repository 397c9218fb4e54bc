package org.warpline.internal.ranks.control;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.ranks.control.ExitStatus.Cause;
import org.warpline.internal.ranks.transport.LinkLostException;
import org.warpline.internal.ranks.transport.MonitoredCommunicator;
import org.warpline.internal.ranks.transport.Transport;

/**
 * One rank. The program gets a thread of its own, since nothing can interrupt a wait in the
 * transport; the calling thread keeps in touch with the coordinator until the job is over.
 */
public final class RankRunner {
  private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long LAST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long ABORT_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long DISCONNECT_MILLIS = 60_000;
  private static final int COORDINATOR_EXIT_TICKS = 5;

  private final RankId id;
  private final int timeoutSeconds;
  private final BooleanSupplier signalled;
  private final Transport transport;
  private final BiConsumer<Communicator, BooleanSupplier> program;
  private final EventQueue<Event> events = new EventQueue<>();
  private final CompletableFuture<String> peerTable = new CompletableFuture<>();
  private final CompletableFuture<Boolean> endedAlike = new CompletableFuture<>();
  private final Thread solver =
      Thread.ofPlatform().daemon().name("solver").unstarted(this::runProgram);
  private volatile @Nullable MonitoredCommunicator communicator;
  private volatile boolean toldToStop;
  private boolean connected;

  private record Event(ControlMessage message, boolean outgoing) {}

  /**
   * Prepares a rank.
   *
   * @param signalled whether this process has had a SIGTERM
   * @param program takes the communicator, and whether any process is known to have had one
   */
  public RankRunner(
      RankId id,
      int timeoutSeconds,
      BooleanSupplier signalled,
      Transport transport,
      BiConsumer<Communicator, BooleanSupplier> program) {
    this.id = id;
    this.timeoutSeconds = timeoutSeconds;
    this.signalled = signalled;
    this.transport = transport;
    this.program = program;
  }

  /** Takes part in the job of the launcher that started this process. */
  public ExitStatus serveLauncher(CoordinatorAddress coordinator) {
    try {
      String launcher = "the process that started the ranks";
      return serve(
          Connection.open(coordinator, id),
          ExitStatus.fault(Cause.LAUNCHER, -1, launcher + " died"),
          ExitStatus.fault(Cause.LAUNCHER, -1, launcher + " hangs"));
    } catch (IOException over) {
      return ExitStatus.fault(Cause.LOST_LINK, id.rank(), "the job is over");
    }
  }

  /** Takes part in a job that rank 0 coordinates, once its address appears at the source. */
  public ExitStatus serveAmongPeers(
      Supplier<Optional<CoordinatorAddress>> addresses, String source) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(timeoutSeconds);
    String problem = source + " did not appear; all ranks must share that folder";
    long pause = FIRST_RETRY_NANOS;
    while (System.nanoTime() - deadline < 0) {
      if (signalled.getAsBoolean()) {
        return ExitStatus.stoppedEarly();
      }
      Optional<CoordinatorAddress> coordinator = addresses.get();
      try {
        if (coordinator.isPresent()) {
          return serve(
              Connection.open(coordinator.get(), id),
              ExitStatus.died(0, "rank 0"),
              ExitStatus.silent(0, "rank 0", timeoutSeconds));
        }
      } catch (IOException perhapsStale) {
        problem = perhapsStale.getMessage() + "; a container must share its host's network";
      }
      LockSupport.parkNanos(pause);
      pause = Math.min(LAST_RETRY_NANOS, pause + pause / 4);
    }
    return ExitStatus.fault(
        Cause.ONE_RANK,
        0,
        "rank " + id.rank() + " did not find rank 0 within " + timeoutSeconds + " s: " + problem);
  }

  private ExitStatus serve(Connection connection, ExitStatus ifClosed, ExitStatus ifSilent) {
    OutOfHeap.prepare();
    connected = true;
    connection.listen(message -> events.post(new Event(message, false)));
    int silentSeconds = 0;
    while (silentSeconds <= timeoutSeconds + 1) {
      Event event = events.next();
      if (event == null) {
        silentSeconds++;
        connection.send(beat());
      } else if (event.outgoing()) {
        connection.send(event.message());
      } else {
        silentSeconds = 0;
        switch (event.message()) {
          case ControlMessage.Go _ -> solver.start();
          case ControlMessage.Peers(String table) ->
              peerTable.complete(PeerTable.forRank(table, connection.farAddress()));
          case ControlMessage.Heartbeat beat -> toldToStop = beat.stop();
          case ControlMessage.End(ExitStatus status) -> {
            connection.send(new ControlMessage.Acknowledge());
            disconnect(status);
            return status;
          }
          default -> {
            return ifClosed;
          }
        }
      }
    }
    connection.send(new ControlMessage.End(ifSilent));
    return ifSilent;
  }

  /** MPI wants this from the thread that started it, and can do it only if no rank is stuck. */
  private void disconnect(ExitStatus status) {
    endedAlike.complete(status.cause() == Cause.ALL_ALIKE);
    try {
      if (status.cause() == Cause.ALL_ALIKE) {
        solver.join(DISCONNECT_MILLIS);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private ControlMessage beat() {
    MonitoredCommunicator world = communicator;
    return world == null
        ? new ControlMessage.Heartbeat(0, true, signalled.getAsBoolean())
        : new ControlMessage.Heartbeat(
            1 + world.progress(), world.isWaiting(), signalled.getAsBoolean());
  }

  private void runProgram() {
    try {
      MonitoredCommunicator world =
          transport.connect(id.rank(), id.size(), this::swapPorts, this::report);
      communicator = world;
      program.accept(world, () -> toldToStop || signalled.getAsBoolean());
      events.post(new Event(new ControlMessage.End(ExitStatus.SUCCESS), true));
    } catch (RuntimeException | Error thrown) {
      report(thrown);
    }
    MonitoredCommunicator world = communicator;
    try {
      if (endedAlike.join() && world != null) {
        world.disconnect();
      }
    } catch (LinkLostException tooLateToMatter) {
      // The job's status stands.
    }
  }

  private String swapPorts(int readPort, int writePort) {
    events.post(new Event(new ControlMessage.Ports(readPort, writePort), true));
    return peerTable.join();
  }

  private void report(Throwable thrown) {
    try {
      events.post(new Event(new ControlMessage.End(ExitStatus.thrown(id.rank(), thrown)), true));
    } catch (OutOfMemoryError stillFull) {
      OutOfHeap.halt();
    }
  }

  /**
   * MPICH's mpiexec kills all ranks when one exits unannounced, and mixes that signal into the exit
   * code. After MPI_Abort it returns the code as it is. The pause is for all ranks to clear up.
   */
  public void abortOnExit(int exitCode) {
    MonitoredCommunicator world = communicator;
    if (world != null) {
      Runnable abort =
          () -> {
            LockSupport.parkNanos(ABORT_PAUSE_NANOS);
            world.abort(exitCode);
          };
      Runtime.getRuntime().addShutdownHook(new Thread(abort));
    }
  }

  /** Waits a few seconds for the coordinator's process to exit. */
  public void awaitCoordinatorExit() {
    for (int ticks = 0; connected && ticks < COORDINATOR_EXIT_TICKS; ) {
      Event event = events.next();
      if (event == null) {
        ticks++;
      } else if (event.message() instanceof ControlMessage.Closed) {
        return;
      }
    }
  }
}

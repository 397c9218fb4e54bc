package org.warpline.internal.ranks;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.warpline.internal.core.Failure;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.ranks.control.Coordinator;
import org.warpline.internal.ranks.control.CoordinatorAddress;
import org.warpline.internal.ranks.control.ExitStatus;
import org.warpline.internal.ranks.control.RankId;
import org.warpline.internal.ranks.control.RankRunner;
import org.warpline.internal.ranks.control.StartupListener;
import org.warpline.internal.ranks.transport.Transport;

/** Runs a program on the ranks that the options and the environment call for. */
public final class Ranks {
  private Ranks() {}

  /**
   * Runs the program here as the only rank, or here as one task of srun or mpiexec, or in {@code
   * --ranks} new JVMs, each of which calls {@code mainClass} with {@code args} and so comes back to
   * this method.
   *
   * <p>The caller must exit the JVM afterwards: after a fault the program may still be running.
   *
   * @param sharedFolder where those tasks meet; the file that this takes is gone, and so is the
   *     folder if it is new, before the program starts
   * @return 0, or the exit code of a failure that another process prints
   * @throws Failure in the processes that should print it
   */
  public static int run(
      RankOptions options,
      Class<?> mainClass,
      List<String> args,
      Path sharedFolder,
      Consumer<Rank> program) {
    Optional<Placement> placement =
        Placement.of(System.getenv(), options.requestedRanks(), ProcessHandle.current().pid());
    int timeoutSeconds = options.timeoutSeconds();
    if (placement.isEmpty() && options.ranks() > 1) {
      launch(options, mainClass, args);
      return 0;
    }
    try (StopSignal signal = new StopSignal()) {
      if (placement.isEmpty()) {
        program.accept(new Rank(new SingleRank(), signal::raised));
        return 0;
      }
      Placement place = placement.get();
      Transport transport = place.starter().transport(options.transport());
      RankId id = new RankId(place.rank(), place.size(), transport.name());
      RankRunner runner =
          new RankRunner(
              id,
              timeoutSeconds,
              signal::raised,
              transport,
              (communicator, stop) -> program.accept(new Rank(communicator, stop)));
      CoordinatorAddress fromLauncher = place.coordinator();
      if (fromLauncher == null) {
        return serveAmongPeers(runner, place, id, options, sharedFolder);
      }
      ExitStatus status = runner.serveLauncher(fromLauncher);
      return end(status, status.cause() == ExitStatus.Cause.LAUNCHER && place.rank() == 0);
    }
  }

  /**
   * Runs a main class that calls {@link #run} in {@code --ranks} new JVMs, and returns when all
   * have succeeded.
   */
  public static void launch(RankOptions options, Class<?> mainClass, List<String> args) {
    options.requireLaunchable();
    ExitStatus status =
        Launcher.run(options.ranks(), options.timeoutSeconds(), mainClass.getName(), args);
    if (status.failed()) {
      throw status.asFailure();
    }
  }

  private static int serveAmongPeers(
      RankRunner runner, Placement place, RankId id, RankOptions options, Path sharedFolder) {
    ExitStatus status;
    try (AddressFile file = new AddressFile(sharedFolder, place.job())) {
      status =
          runner.serveAmongPeers(
              place.rank() == 0 ? host(file, place, id, options) : file::read, file.toString());
    }
    if (status.cause() == ExitStatus.Cause.SILENCE
        && place.rank() == (status.rank() == 0 ? 1 : 0)) {
      place.wakeStoppedTasks();
    }
    if (place.starter() == Starter.HYDRA && status.cause() != ExitStatus.Cause.ALL_ALIKE) {
      runner.abortOnExit(status.exitCode());
    }
    boolean prints = place.rank() == 0 || status.cause() != ExitStatus.Cause.ALL_ALIKE;
    if (status.failed() && !prints) {
      // mpiexec, or srun --kill-on-bad-exit, would otherwise end rank 0 before it has said why.
      runner.awaitCoordinatorExit();
    }
    return end(status, prints);
  }

  /**
   * Starts the coordinator, and returns rank 0's own way to it. The others get its address once
   * rank 0 has joined: one of them could else end the job and close the port before it does.
   */
  private static Supplier<Optional<CoordinatorAddress>> host(
      AddressFile file, Placement place, RankId id, RankOptions options) {
    StartupListener listener =
        place.oneHost()
            ? StartupListener.onLoopback()
            : StartupListener.onNetwork(options.networkInterface());
    Coordinator.Supervisor publisher =
        new Coordinator.Supervisor() {
          @Override
          public void joined(int rank) {
            if (rank == 0) {
              file.write(listener.address());
            }
          }

          @Override
          public void allJoined() {
            file.close();
          }
        };
    new Coordinator(listener, id.size(), id.transport(), options.timeoutSeconds(), publisher)
        .start();
    return () -> Optional.of(listener.address());
  }

  private static int end(ExitStatus status, boolean prints) {
    if (status.failed() && prints) {
      throw status.asFailure();
    }
    return status.exitCode();
  }
}

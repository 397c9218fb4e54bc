package org.warpline.internal.ranks;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.warpline.internal.core.Failure;
import org.warpline.internal.numerics.SingleRank;
import org.warpline.internal.ranks.control.Coordinator;
import org.warpline.internal.ranks.control.Invitation;
import org.warpline.internal.ranks.control.Member;
import org.warpline.internal.ranks.control.Outcome;
import org.warpline.internal.ranks.control.Reception;
import org.warpline.internal.ranks.control.Seat;

/** Runs a program on the ranks that the options and the environment call for. */
public final class Ranks {
  private Ranks() {}

  /**
   * Runs the program here as the only rank, or here as one task of srun, or in {@code --ranks} new
   * JVMs, each of which calls {@code mainClass} with {@code args} and so comes back to this method.
   *
   * <p>The caller must exit the JVM afterwards: after a fault the program may still be running.
   *
   * @param sharedFolder where tasks of srun meet; the file that this takes is gone, and so is the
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
      Member member =
          new Member(
              new Seat(place.rank(), place.size()),
              timeoutSeconds,
              signal::raised,
              MpjJar.require(),
              (communicator, stop) -> program.accept(new Rank(communicator, stop)));
      Invitation fromLauncher = place.invitation();
      return fromLauncher != null
          ? serveLauncher(member, place, fromLauncher)
          : serveAmongPeers(member, place, options, sharedFolder);
    }
  }

  /**
   * Runs a main class that calls {@link #run} in {@code --ranks} new JVMs, and returns when all
   * have succeeded.
   */
  public static void launch(RankOptions options, Class<?> mainClass, List<String> args) {
    MpjJar.require();
    Outcome outcome =
        Launcher.run(options.ranks(), options.timeoutSeconds(), mainClass.getName(), args);
    if (outcome.failed()) {
      throw outcome.asFailure();
    }
  }

  private static int serveLauncher(Member member, Placement place, Invitation invitation) {
    Outcome outcome = member.serveLauncher(invitation);
    return end(outcome, outcome.cause() == Outcome.Cause.LAUNCHER && place.rank() == 0);
  }

  private static int serveAmongPeers(
      Member member, Placement place, RankOptions options, Path sharedFolder) {
    Outcome outcome;
    try (InvitationFile file = new InvitationFile(sharedFolder, place.job())) {
      outcome =
          member.serveAmongPeers(
              place.rank() == 0 ? host(file, place, options) : file::read, file.toString());
    }
    if (outcome.cause() == Outcome.Cause.SILENCE && place.rank() == (outcome.rank() == 0 ? 1 : 0)) {
      place.wakeStoppedTasks();
    }
    boolean prints = place.rank() == 0 || outcome.cause() != Outcome.Cause.ALL_ALIKE;
    if (outcome.failed() && !prints) {
      // srun --kill-on-bad-exit would otherwise end rank 0 before it has said why.
      member.awaitCoordinatorExit();
    }
    return end(outcome, prints);
  }

  /**
   * Starts the coordinator, and returns rank 0's own invitation. The others get theirs once rank 0
   * has joined: one of them could else end the job and close the port before it does.
   */
  private static Supplier<Optional<Invitation>> host(
      InvitationFile file, Placement place, RankOptions options) {
    Reception reception = Reception.onNetwork(options.networkInterface());
    Coordinator.Supervisor inviter =
        new Coordinator.Supervisor() {
          @Override
          public void joined(int rank) {
            if (rank == 0) {
              file.write(reception.invitation());
            }
          }

          @Override
          public void allJoined() {
            file.close();
          }
        };
    new Coordinator(reception, place.size(), options.timeoutSeconds(), inviter).start();
    return () -> Optional.of(reception.invitation());
  }

  private static int end(Outcome outcome, boolean prints) {
    if (outcome.failed() && prints) {
      throw outcome.asFailure();
    }
    return outcome.exitCode();
  }
}

package org.warpline.internal.ranks.control;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.ranks.control.Outcome.Cause;
import org.warpline.internal.ranks.mpj.MpjCommunicator;
import org.warpline.internal.ranks.mpj.MpjThreads;

/**
 * One rank. The program gets a thread of its own, since nothing can interrupt a wait in MPJ
 * Express; the calling thread keeps in touch with the coordinator until the job is over.
 */
public final class Member {
  private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long LAST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int COORDINATOR_EXIT_TICKS = 5;

  private final Seat seat;
  private final int timeoutSeconds;
  private final BooleanSupplier signalled;
  private final Path mpjJar;
  private final BiConsumer<Communicator, BooleanSupplier> program;
  private final Inbox<Event> inbox = new Inbox<>();
  private final CompletableFuture<String> peerTable = new CompletableFuture<>();
  private volatile @Nullable MpjCommunicator communicator;
  private volatile boolean toldToStop;
  private boolean connected;

  private record Event(Note note, boolean outgoing) {}

  /**
   * Prepares a rank.
   *
   * @param signalled whether this process has had a SIGTERM
   * @param program takes the communicator, and whether any process is known to have had one
   */
  public Member(
      Seat seat,
      int timeoutSeconds,
      BooleanSupplier signalled,
      Path mpjJar,
      BiConsumer<Communicator, BooleanSupplier> program) {
    this.seat = seat;
    this.timeoutSeconds = timeoutSeconds;
    this.signalled = signalled;
    this.mpjJar = mpjJar;
    this.program = program;
  }

  /** Takes part in the job of the launcher that started this process. */
  public Outcome serveLauncher(Invitation invitation) {
    try {
      String launcher = "the process that started the ranks";
      return serve(
          Caller.call(invitation, seat),
          Outcome.fault(Cause.LAUNCHER, -1, launcher + " died"),
          Outcome.fault(Cause.LAUNCHER, -1, launcher + " hangs"));
    } catch (IOException over) {
      return Outcome.fault(Cause.LOST_LINK, seat.rank(), "the job is over");
    }
  }

  /** Takes part in a job that rank 0 coordinates, once its invitation appears at the source. */
  public Outcome serveAmongPeers(Supplier<Optional<Invitation>> invitations, String source) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(timeoutSeconds);
    String problem = source + " did not appear; all ranks must share that folder";
    long pause = FIRST_RETRY_NANOS;
    while (System.nanoTime() - deadline < 0) {
      if (signalled.getAsBoolean()) {
        return Outcome.stoppedEarly();
      }
      Optional<Invitation> invitation = invitations.get();
      try {
        if (invitation.isPresent()) {
          String silence = "rank 0 hangs: it has not answered for ";
          return serve(
              Caller.call(invitation.get(), seat),
              Outcome.died(0, "rank 0"),
              Outcome.fault(Cause.SILENCE, 0, silence + Referee.timeoutHint(timeoutSeconds)));
        }
      } catch (IOException perhapsStale) {
        problem = perhapsStale.getMessage() + "; a container must share its host's network";
      }
      LockSupport.parkNanos(pause);
      pause = Math.min(LAST_RETRY_NANOS, pause + pause / 4);
    }
    return Outcome.fault(
        Cause.ONE_RANK,
        0,
        "rank " + seat.rank() + " did not find rank 0 within " + timeoutSeconds + " s: " + problem);
  }

  private Outcome serve(Line line, Outcome ifClosed, Outcome ifSilent) {
    OutOfHeap.prepare();
    connected = true;
    line.listen(note -> inbox.post(new Event(note, false)));
    int silentSeconds = 0;
    while (silentSeconds <= timeoutSeconds + 1) {
      Event event = inbox.next();
      if (event == null) {
        silentSeconds++;
        line.send(beat());
      } else if (event.outgoing()) {
        line.send(event.note());
      } else {
        silentSeconds = 0;
        switch (event.note()) {
          case Note.Go _ -> Thread.ofPlatform().daemon().name("solver").start(this::runProgram);
          case Note.Peers(String table) ->
              peerTable.complete(PeerTable.forMember(table, line.farAddress()));
          case Note.Beat beat -> toldToStop = beat.stop();
          case Note.End(Outcome outcome) -> {
            line.send(new Note.Bye());
            return outcome;
          }
          default -> {
            return ifClosed;
          }
        }
      }
    }
    line.send(new Note.End(ifSilent));
    return ifSilent;
  }

  private Note beat() {
    MpjCommunicator world = communicator;
    return world == null
        ? new Note.Beat(0, true, signalled.getAsBoolean())
        : new Note.Beat(1 + world.progress(), world.isWaiting(), signalled.getAsBoolean());
  }

  private void runProgram() {
    try {
      MpjCommunicator world =
          MpjCommunicator.connect(
              mpjJar, seat.rank(), seat.size(), this::swapPorts, new MpjThreads(this::report));
      communicator = world;
      program.accept(world, () -> toldToStop || signalled.getAsBoolean());
      inbox.post(new Event(new Note.End(Outcome.SUCCESS), true));
    } catch (RuntimeException | Error thrown) {
      report(thrown);
    }
  }

  private String swapPorts(int readPort, int writePort) {
    inbox.post(new Event(new Note.Ports(readPort, writePort), true));
    return peerTable.join();
  }

  private void report(Throwable thrown) {
    try {
      inbox.post(new Event(new Note.End(Outcome.thrown(seat.rank(), thrown)), true));
    } catch (OutOfMemoryError stillFull) {
      OutOfHeap.halt();
    }
  }

  /** Waits a few seconds for the coordinator's process to exit. */
  public void awaitCoordinatorExit() {
    for (int ticks = 0; connected && ticks < COORDINATOR_EXIT_TICKS; ) {
      Event event = inbox.next();
      if (event == null) {
        ticks++;
      } else if (event.note() instanceof Note.Closed) {
        return;
      }
    }
  }
}

package org.warpline.internal.ranks.control;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.Outcome.Cause;

/** Introduces the ranks to each other, listens to their heartbeats and tells all when to exit. */
public final class Coordinator {
  /**
   * The process that hosts the coordinator. A launcher knows more of the ranks than rank 0 does.
   */
  public interface Supervisor {
    default void joined(int rank) {}

    /** Called before any rank starts its program. */
    default void allJoined() {}

    default boolean stopRequested() {
      return false;
    }

    default boolean isKnownDead(int rank) {
      return false;
    }

    default Outcome death(int rank, String name) {
      return Outcome.died(rank, name);
    }
  }

  private static final int FAREWELL_TICKS = 3;

  private sealed interface Event {}

  private record Arrival(Handshake hello, Line line) implements Event {}

  private record Report(int rank, Note note) implements Event {}

  private final Reception reception;
  private final int size;
  private final Supervisor supervisor;
  private final Referee referee;
  private final Inbox<Event> inbox = new Inbox<>();
  private final Map<Integer, Line> lines = new TreeMap<>();
  private final Map<Integer, PeerTable.Entry> peers = new TreeMap<>();
  private final Set<Integer> present = new HashSet<>();

  public Coordinator(Reception reception, int size, int timeoutSeconds, Supervisor supervisor) {
    this.reception = reception;
    this.size = size;
    this.supervisor = supervisor;
    this.referee = new Referee(size, timeoutSeconds);
  }

  /** Runs beside a member, in a thread of its own. */
  public void start() {
    Thread.ofPlatform().daemon().name("coordinator").start(this::run);
  }

  /** Returns how the job ended, once the ranks know. */
  public Outcome run() {
    reception.open((hello, line) -> inbox.post(new Arrival(hello, line)));
    Outcome verdict;
    try {
      verdict = awaitVerdict();
    } catch (Failure failure) {
      verdict = Outcome.thrown(-1, failure);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      verdict = Outcome.thrown(0, thrown).blaming(referee.name(0));
    }
    reception.close();
    announce(verdict);
    return verdict;
  }

  private Outcome awaitVerdict() {
    Optional<Outcome> verdict = Optional.empty();
    while (verdict.isEmpty()) {
      verdict =
          switch (inbox.next()) {
            case null -> tick();
            case Arrival(Handshake hello, Line line) -> admit(hello, line);
            case Report(int rank, Note note) -> hear(rank, note);
          };
    }
    return verdict.get();
  }

  private Optional<Outcome> tick() {
    referee.tick();
    if (supervisor.stopRequested()) {
      referee.requestStop();
    }
    broadcast(new Note.Beat(0, false, referee.stopRequested()));
    for (int rank = 0; rank < size; rank++) {
      if (supervisor.isKnownDead(rank)) {
        return Optional.of(supervisor.death(rank, referee.name(rank)));
      }
    }
    return referee.verdict();
  }

  private Optional<Outcome> admit(Handshake hello, Line line) {
    int rank = hello.seat().rank();
    if (hello.seat().size() != size || lines.containsKey(rank)) {
      String problem =
          lines.containsKey(rank)
              ? "two processes claim to be rank " + rank
              : "rank "
                  + rank
                  + " expects a world of "
                  + hello.seat().size()
                  + ", and rank 0 one of "
                  + size;
      Outcome refusal = new Outcome(Cause.ONE_RANK, Failure.BAD_INPUT, rank, problem, "");
      line.send(new Note.End(refusal));
      return Optional.of(refusal);
    }
    lines.put(rank, line);
    present.add(rank);
    referee.joined(rank, hello.process());
    line.listen(note -> inbox.post(new Report(rank, note)));
    supervisor.joined(rank);
    if (referee.allJoined()) {
      reception.close();
      supervisor.allJoined();
      broadcast(new Note.Go());
    }
    return Optional.empty();
  }

  private Optional<Outcome> hear(int rank, Note note) {
    switch (note) {
      case Note.Ports ports -> introduce(rank, ports);
      case Note.Beat beat -> referee.beat(rank, beat);
      case Note.End(Outcome outcome) -> {
        if (outcome.cause() == Cause.SILENCE) {
          return Optional.of(outcome); // This process was stopped, and the others have left.
        }
        referee.ended(rank, outcome);
        if (referee.allEnded()) {
          return referee.verdict();
        }
      }
      default -> {
        present.remove(rank);
        return Optional.of(supervisor.death(rank, referee.name(rank)));
      }
    }
    return Optional.empty();
  }

  private void introduce(int rank, Note.Ports ports) {
    Line line = Objects.requireNonNull(lines.get(rank));
    peers.put(rank, new PeerTable.Entry(line.farAddress(), ports));
    if (peers.size() == size) {
      broadcast(new Note.Peers(PeerTable.of(List.copyOf(peers.values()))));
    }
  }

  /** Rank 0 hears last, because its exit may take the coordinator and unsent notes with it. */
  private void announce(Outcome verdict) {
    Note end = new Note.End(verdict);
    Line first = lines.remove(0);
    broadcast(end);
    present.remove(0);
    if (verdict.cause() == Cause.SILENCE) {
      present.remove(verdict.rank());
    }
    for (int ticks = 0; ticks < FAREWELL_TICKS && !present.isEmpty(); ) {
      switch (inbox.next()) {
        case null -> ticks++;
        case Arrival(Handshake _, Line line) -> line.send(end);
        case Report(int rank, Note note) -> {
          if (note instanceof Note.Bye || note instanceof Note.Closed) {
            present.remove(rank);
          }
        }
      }
    }
    if (first != null) {
      first.send(end);
    }
  }

  private void broadcast(Note note) {
    lines.values().forEach(line -> line.send(note));
  }
}

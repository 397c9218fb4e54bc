package org.warpline.internal.ranks.control;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.ExitStatus.Cause;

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

    default ExitStatus death(int rank, String name) {
      return ExitStatus.died(rank, name);
    }
  }

  private static final int SHUTDOWN_TICKS = 3;

  private sealed interface Event {}

  private record Arrival(Handshake hello, Connection connection) implements Event {}

  private record Report(int rank, ControlMessage message) implements Event {}

  private final StartupListener listener;
  private final int size;
  private final String transport;
  private final Supervisor supervisor;
  private final Watchdog watchdog;
  private final EventQueue<Event> events = new EventQueue<>();
  private final Map<Integer, Connection> connections = new TreeMap<>();
  private final Map<Integer, PeerTable.Entry> peers = new TreeMap<>();
  private final Set<Integer> present = new HashSet<>();

  public Coordinator(
      StartupListener listener,
      int size,
      String transport,
      int timeoutSeconds,
      Supervisor supervisor) {
    this.listener = listener;
    this.size = size;
    this.transport = transport;
    this.supervisor = supervisor;
    this.watchdog = new Watchdog(size, transport, timeoutSeconds);
  }

  /** Runs beside a rank, in a thread of its own. */
  public void start() {
    Thread.ofPlatform().daemon().name("coordinator").start(this::run);
  }

  /** Returns how the job ended, once the ranks know. */
  public ExitStatus run() {
    listener.open((hello, connection) -> events.post(new Arrival(hello, connection)));
    ExitStatus verdict;
    try {
      verdict = awaitVerdict();
    } catch (Failure failure) {
      verdict = ExitStatus.thrown(-1, failure);
    } catch (RuntimeException | OutOfMemoryError thrown) {
      verdict = ExitStatus.thrown(0, thrown).blaming(watchdog.name(0));
    }
    listener.close();
    announce(verdict);
    return verdict;
  }

  private ExitStatus awaitVerdict() {
    Optional<ExitStatus> verdict = Optional.empty();
    while (verdict.isEmpty()) {
      verdict =
          switch (events.next()) {
            case null -> tick();
            case Arrival(Handshake hello, Connection connection) -> admit(hello, connection);
            case Report(int rank, ControlMessage message) -> hear(rank, message);
          };
    }
    return verdict.get();
  }

  private Optional<ExitStatus> tick() {
    watchdog.tick(supervisor.stopRequested());
    broadcast(new ControlMessage.Heartbeat(0, false, watchdog.stopRequested()));
    for (int rank = 0; rank < size; rank++) {
      if (supervisor.isKnownDead(rank)) {
        return Optional.of(supervisor.death(rank, watchdog.name(rank)));
      }
    }
    return watchdog.verdict();
  }

  private Optional<ExitStatus> admit(Handshake hello, Connection connection) {
    int rank = hello.id().rank();
    String problem = conflict(hello.id());
    if (problem != null) {
      ExitStatus refusal = new ExitStatus(Cause.ONE_RANK, Failure.BAD_INPUT, rank, problem, "");
      connection.send(new ControlMessage.End(refusal));
      return Optional.of(refusal);
    }
    connections.put(rank, connection);
    present.add(rank);
    watchdog.joined(rank, hello.process());
    connection.listen(message -> events.post(new Report(rank, message)));
    supervisor.joined(rank);
    if (watchdog.allJoined()) {
      listener.close();
      supervisor.allJoined();
      broadcast(new ControlMessage.Go());
    }
    return Optional.empty();
  }

  private @Nullable String conflict(RankId id) {
    String rank = "rank " + id.rank();
    if (connections.containsKey(id.rank())) {
      return "two processes claim to be " + rank;
    }
    if (id.size() != size) {
      return rank + " expects a world of " + id.size() + ", and rank 0 one of " + size;
    }
    return id.transport().equals(transport)
        ? null
        : rank
            + " uses --transport "
            + id.transport()
            + ", and rank 0 "
            + transport
            + "; all nodes need the same libraries";
  }

  private Optional<ExitStatus> hear(int rank, ControlMessage message) {
    switch (message) {
      case ControlMessage.Ports ports -> introduce(rank, ports);
      case ControlMessage.Heartbeat beat -> watchdog.beat(rank, beat);
      case ControlMessage.End(ExitStatus status) -> {
        if (status.cause() == Cause.SILENCE) {
          return Optional.of(status); // This process was stopped, and the others have left.
        }
        watchdog.ended(rank, status);
        if (watchdog.allEnded()) {
          return watchdog.verdict();
        }
      }
      default -> {
        present.remove(rank);
        return Optional.of(supervisor.death(rank, watchdog.name(rank)));
      }
    }
    return Optional.empty();
  }

  private void introduce(int rank, ControlMessage.Ports ports) {
    Connection connection = Objects.requireNonNull(connections.get(rank));
    peers.put(rank, new PeerTable.Entry(connection.farAddress(), ports));
    if (peers.size() == size) {
      broadcast(new ControlMessage.Peers(PeerTable.of(List.copyOf(peers.values()))));
    }
  }

  /** Rank 0 hears last, because its exit may take the coordinator and unsent messages with it. */
  private void announce(ExitStatus verdict) {
    ControlMessage end = new ControlMessage.End(verdict);
    Connection first = connections.remove(0);
    broadcast(end);
    present.remove(0);
    if (verdict.cause() == Cause.SILENCE) {
      present.remove(verdict.rank());
    }
    for (int ticks = 0; ticks < SHUTDOWN_TICKS && !present.isEmpty(); ) {
      switch (events.next()) {
        case null -> ticks++;
        case Arrival(Handshake _, Connection connection) -> connection.send(end);
        case Report(int rank, ControlMessage message) -> {
          if (message instanceof ControlMessage.Acknowledge
              || message instanceof ControlMessage.Closed) {
            present.remove(rank);
          }
        }
      }
    }
    if (first != null) {
      first.send(end);
    }
  }

  private void broadcast(ControlMessage message) {
    connections.values().forEach(connection -> connection.send(message));
  }
}

package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.ranks.mpj.StreamExchange.Route;

/** The ranks of a job on MPJ Express. Data travels as plain bytes; nothing is deserialised. */
public final class MpjCommunicator implements Communicator {
  /** Gives this rank's ports for the list of everyone's. */
  public interface PortSwap {
    String swap(int readPort, int writePort);
  }

  private final int rank;
  private final int size;
  private final StreamExchange streams;
  private final Collectives collectives;
  private final AtomicLong progress = new AtomicLong();
  private volatile boolean waiting;

  private MpjCommunicator(int rank, int size, MpjLibrary library) {
    this.rank = rank;
    this.size = size;
    this.streams = new StreamExchange(library, progress::incrementAndGet);
    this.collectives = new Collectives(rank, size, this::swap);
  }

  /**
   * Connects to all other ranks, once per JVM. The connections last until the process exits, and
   * the first exit breaks those of all ranks.
   */
  public static MpjCommunicator connect(
      Path jar, int rank, int size, PortSwap swap, MpjThreads threads) {
    MpjLibrary library = new MpjLibrary(jar);
    MpjStart.connect(library, rank, size, swap, threads);
    return new MpjCommunicator(rank, size, library);
  }

  /** Grows with every message. Any thread may ask. */
  public long progress() {
    return progress.get();
  }

  /** Whether the solver is inside a call to this object. Any thread may ask. */
  public boolean isWaiting() {
    return waiting;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void exchange(List<Message> sends, List<Message> receives) {
    SortedMap<Integer, Route> routes = new TreeMap<>();
    sends.forEach(message -> route(routes, message.peer()).out().add(bytes(message)));
    receives.forEach(message -> route(routes, message.peer()).in().add(bytes(message)));
    exchange(routes);
  }

  @Override
  public long[] allGather(long[] values) {
    return collectives.allGather(values);
  }

  @Override
  public long[] sum(long[] values) {
    return collectives.sum(values);
  }

  private void swap(int to, MemorySegment out, int from, MemorySegment in) {
    SortedMap<Integer, Route> routes = new TreeMap<>();
    if (to != Collectives.NOBODY) {
      route(routes, to).out().add(out);
    }
    if (from != Collectives.NOBODY) {
      route(routes, from).in().add(in);
    }
    exchange(routes);
  }

  private Route route(SortedMap<Integer, Route> routes, int peer) {
    if (peer == rank || peer < 0 || peer >= size) {
      throw new IllegalArgumentException("rank " + rank + " of " + size + " has no peer " + peer);
    }
    return routes.computeIfAbsent(rank ^ peer, _ -> new Route(peer));
  }

  private void exchange(SortedMap<Integer, Route> routes) {
    waiting = true;
    try {
      streams.exchange(routes.values());
    } finally {
      waiting = false;
    }
  }

  private static MemorySegment bytes(Message message) {
    return MemorySegment.ofArray(message.data())
        .asSlice((long) message.offset() * Float.BYTES, (long) message.length() * Float.BYTES);
  }
}

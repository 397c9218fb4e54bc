package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.warpline.internal.ranks.mpj.StreamExchange.Route;
import org.warpline.internal.ranks.transport.MonitoredCommunicator;
import org.warpline.internal.ranks.transport.Transport;

/**
 * The ranks of a job on MPJ Express. Data travels as plain bytes; nothing is deserialised. The
 * connections last until the process exits, and the first exit breaks those of all ranks.
 */
final class MpjCommunicator extends MonitoredCommunicator {
  /** Enough pieces for one to be copied while another travels. */
  private static final int CHUNK_FLOATS = 4 * MessageBuffer.LARGE_BYTES / Float.BYTES;

  private final StreamExchange streams;
  private final Collectives collectives;

  MpjCommunicator(int rank, int size, MpjLibrary library) {
    super(rank, size);
    streams = new StreamExchange(library, this::countProgress);
    collectives = new Collectives(rank, size, this::swap);
  }

  @Override
  public Traits traits() {
    return new Traits(Transport.MPJ, "MPJ Express 0.44", false, CHUNK_FLOATS);
  }

  @Override
  public void exchange(List<Message> sends, List<Message> receives) {
    SortedMap<Integer, Route> routes = new TreeMap<>();
    sends.forEach(message -> route(routes, message.peer()).out().add(message));
    receives.forEach(message -> route(routes, message.peer()).in().add(message));
    whileWaiting(() -> streams.exchange(routes.values()));
  }

  @Override
  public long[] allGather(long[] values) {
    return collectives.allGather(values);
  }

  @Override
  public long[] sum(long[] values) {
    return collectives.reduce(values, Long::sum);
  }

  @Override
  public long[] max(long[] values) {
    return collectives.reduce(values, Math::max);
  }

  private void swap(int to, MemorySegment out, int from, MemorySegment in) {
    SortedMap<Integer, Route> routes = new TreeMap<>();
    if (to != Collectives.NOBODY) {
      route(routes, to).out().add(out);
    }
    if (from != Collectives.NOBODY) {
      route(routes, from).in().add(in);
    }
    whileWaiting(() -> streams.exchange(routes.values()));
  }

  private Route route(SortedMap<Integer, Route> routes, int peer) {
    return routes.computeIfAbsent(rank() ^ checked(peer), _ -> new Route(peer));
  }
}

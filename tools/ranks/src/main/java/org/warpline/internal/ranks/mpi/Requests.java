package org.warpline.internal.ranks.mpi;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.warpline.internal.ranks.transport.ByteStream;

/**
 * MPI's requests with their buffers, which lie off the heap since the collector moves arrays. They
 * are used again and never freed, so a network card has to register each only once.
 */
final class Requests {
  private static final int CACHE_LINE = 64;

  /** A wait yields its core for this long, and then sleeps: a rank may be waiting for that core. */
  private static final long YIELD_NANOS = 200_000;

  /** A sleep is this fraction of the wait so far, so it makes no wait much longer. */
  private static final int SLEEP_DIVISOR = 32;

  private static final long MAX_SLEEP_NANOS = 2_000_000;

  /** MPI's handle lies in the cache line before the data. */
  static final class Request {
    private final MemorySegment memory;
    private final MemorySegment data;
    private int source = -1;
    private boolean complete;

    private Request(MemorySegment memory, long bytes) {
      this.memory = memory;
      data = memory.asSlice(CACHE_LINE, bytes);
    }

    long handle() {
      return memory.address();
    }

    MemorySegment data() {
      return data;
    }
  }

  private final MpiCalls mpi;
  private final Map<Long, Deque<MemorySegment>> idleBySize = new HashMap<>();
  private final Deque<Request> active = new ArrayDeque<>();

  Requests(MpiCalls mpi) {
    this.mpi = mpi;
  }

  /** A request that the caller starts before it calls anything else here. */
  Request take(long bytes) {
    long size = CACHE_LINE + Long.highestOneBit(2 * Math.max(bytes, CACHE_LINE) - 1);
    MemorySegment memory = idle(size).poll();
    active.add(
        new Request(memory != null ? memory : Arena.global().allocate(size, CACHE_LINE), bytes));
    return active.getLast();
  }

  Request receive(int peer, long bytes) {
    Request request = take(bytes);
    request.source = peer;
    mpi.receive(request.data, peer, request.handle());
    return request;
  }

  void release(Request request) {
    idle(request.memory.byteSize()).push(request.memory);
  }

  /** Lets MPI work, which most libraries do only inside a call. */
  void advance() {
    while (!active.isEmpty() && isComplete(active.getFirst())) {
      active.removeFirst();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // only speed depends on the yield
  void await(Request request) {
    long start = System.nanoTime();
    while (!isComplete(request)) {
      long waited = System.nanoTime() - start;
      if (waited < YIELD_NANOS) {
        Thread.yield();
      } else {
        LockSupport.parkNanos(Math.min(MAX_SLEEP_NANOS, waited / SLEEP_DIVISOR));
      }
    }
    advance();
  }

  private boolean isComplete(Request request) {
    if (!request.complete && mpi.test(request.handle())) {
      request.complete = true;
      if (request.source >= 0) {
        ByteStream.requireLength(request.source, mpi.receivedBytes(), request.data.byteSize());
      }
    }
    return request.complete;
  }

  private Deque<MemorySegment> idle(long size) {
    return idleBySize.computeIfAbsent(size, _ -> new ArrayDeque<>());
  }
}

package org.warpline.internal.ranks.mpi;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.ranks.mpi.MpiCalls.Collective;
import org.warpline.internal.ranks.mpi.Requests.Request;
import org.warpline.internal.ranks.transport.ByteStream;
import org.warpline.internal.ranks.transport.MonitoredCommunicator;
import org.warpline.internal.ranks.transport.Transport;

/** The ranks of a job on MPI. All that an exchange has for one peer travels as one run of bytes. */
final class MpiCommunicator extends MonitoredCommunicator {
  /** A piece stays in cache between its copy off the heap and its transfer. */
  private static final int PIECE_BYTES = 1 << 20;

  /** The pieces for each peer that a blocking exchange has under way. */
  private static final int WINDOW = 2;

  /** Long enough to hide the latency of a message. */
  private static final int CHUNK_FLOATS = 1 << 16;

  private final MpiCalls mpi;
  private final Requests requests;
  private final String version;

  MpiCommunicator(int rank, int size, MpiCalls mpi, String version) {
    super(rank, size);
    this.mpi = mpi;
    this.version = version;
    requests = new Requests(mpi);
  }

  @Override
  public Traits traits() {
    return new Traits(Transport.MPI, version, true, CHUNK_FLOATS);
  }

  @Override
  public void exchange(List<Message> sends, List<Message> receives) {
    whileWaiting(
        () -> {
          Transfer transfer = new Transfer();
          transfer.start(sends, receives, WINDOW);
          transfer.finish();
        });
  }

  @Override
  public Pending start(List<Message> sends, List<Message> receives) {
    Transfer transfer = new Transfer();
    whileWaiting(() -> transfer.start(sends, receives, Integer.MAX_VALUE));
    return () -> whileWaiting(transfer::finish);
  }

  @Override
  public void advance() {
    whileWaiting(requests::advance);
  }

  @Override
  public long[] sum(long[] values) {
    return collective(Collective.SUM, values, values.length, values.length);
  }

  @Override
  public long[] max(long[] values) {
    return collective(Collective.MAX, values, values.length, values.length);
  }

  @Override
  public long[] allGather(long[] values) {
    return collective(
        Collective.ALL_GATHER, values, values.length, Math.multiplyExact(values.length, size()));
  }

  @Override
  public int[] allToAll(int[] counts) {
    long[] theirs =
        collective(
            Collective.ALL_TO_ALL, Arrays.stream(counts).asLongStream().toArray(), 1, size());
    return Arrays.stream(theirs).mapToInt(Math::toIntExact).toArray();
  }

  @Override
  public void disconnect() {
    mpi.finish();
  }

  @Override
  public void abort(int exitCode) {
    mpi.abort(exitCode);
  }

  private long[] collective(Collective kind, long[] values, int count, int results) {
    long ownBytes = (long) values.length * Long.BYTES;
    Request request = requests.take(ownBytes + (long) results * Long.BYTES);
    MemorySegment result = request.data().asSlice(ownBytes);
    MemorySegment.copy(values, 0, request.data(), JAVA_LONG, 0, values.length);
    whileWaiting(
        () -> {
          mpi.start(kind, request.data().address(), result.address(), count, request.handle());
          await(request);
        });
    long[] all = result.toArray(JAVA_LONG);
    requests.release(request);
    return all;
  }

  private void await(Request request) {
    requests.await(request);
    countProgress();
  }

  private record Piece(int round, Request request, @Nullable ByteStream destination) {}

  /** One exchange. Round n has the n-th piece of every stream. */
  private final class Transfer {
    private final Deque<Piece> pieces = new ArrayDeque<>();
    private int rounds;

    /** A rank that waits for round n has started it, so no cycle of waits can form. */
    void start(List<Message> sends, List<Message> receives, int window) {
      Map<Integer, ByteStream> outgoing = byPeer(sends);
      Map<Integer, ByteStream> incoming = byPeer(receives);
      for (int round = 0; round < rounds; round++) {
        finishBefore(round + 1 - window);
        start(round, outgoing, incoming);
      }
      requests.advance();
    }

    /** Keyed by the distance to the peer, so that not all ranks turn to rank 0 first. */
    private Map<Integer, ByteStream> byPeer(List<Message> messages) {
      Map<Integer, ByteStream> streams = new TreeMap<>();
      for (Message message : messages) {
        int distance = Math.floorMod(checked(message.peer()) - rank(), size());
        ByteStream stream = streams.computeIfAbsent(distance, _ -> new ByteStream());
        stream.add(message);
        rounds = Math.max(rounds, stream.pieces(PIECE_BYTES));
      }
      return streams;
    }

    private void start(
        int round, Map<Integer, ByteStream> outgoing, Map<Integer, ByteStream> incoming) {
      incoming.forEach(
          (distance, stream) -> {
            if (round < stream.pieces(PIECE_BYTES)) {
              int bytes = stream.pieceBytes(round, PIECE_BYTES);
              pieces.add(new Piece(round, requests.receive(peerAt(distance), bytes), stream));
            }
          });
      outgoing.forEach(
          (distance, stream) -> {
            if (round < stream.pieces(PIECE_BYTES)) {
              Request request = requests.take(stream.pieceBytes(round, PIECE_BYTES));
              stream.copyTo(request.data());
              mpi.send(request.data(), peerAt(distance), request.handle());
              pieces.add(new Piece(round, request, null));
            }
          });
    }

    private void finishBefore(int round) {
      while (!pieces.isEmpty() && pieces.getFirst().round < round) {
        Piece piece = pieces.removeFirst();
        await(piece.request);
        if (piece.destination != null) {
          piece.destination.copyFrom(piece.request.data());
        }
        requests.release(piece.request);
      }
    }

    void finish() {
      finishBefore(rounds);
    }

    private int peerAt(int distance) {
      return (rank() + distance) % size();
    }
  }
}

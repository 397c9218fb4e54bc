package org.warpline.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Redistribution;
import org.warpline.internal.numerics.field.Window;
import org.warpline.internal.numerics.kernel.Kernels;

/** Ranks as threads of one JVM, so that a test can try many partitions quickly. */
public final class ThreadRanks implements Communicator {
  private final int rank;
  private final int size;
  private final List<BlockingQueue<Object>> channels;

  private ThreadRanks(int rank, int size, List<BlockingQueue<Object>> channels) {
    this.rank = rank;
    this.size = size;
    this.channels = channels;
  }

  /** Runs a program on every rank, and returns the result of rank 0. */
  public static <T> T run(int size, int threads, Kernels kernels, Function<Machine, T> program) {
    List<BlockingQueue<Object>> channels =
        Stream.<BlockingQueue<Object>>generate(LinkedBlockingQueue::new)
            .limit((long) size * size)
            .toList();
    List<Future<T>> results = new ArrayList<>();
    try (ExecutorService pool = Executors.newFixedThreadPool(size)) {
      for (int rank = 0; rank < size; rank++) {
        Communicator ranks = new ThreadRanks(rank, size, channels);
        results.add(
            pool.submit(
                () -> {
                  try (Workers workers = new Workers(threads)) {
                    return program.apply(new Machine(ranks, workers, kernels));
                  }
                }));
      }
      for (Future<T> result : results) {
        result.get();
      }
      return results.getFirst().get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  /** All of a field, x fastest, on every rank. */
  static float[] gathered(Field field) {
    Domain domain = field.domain();
    Region whole = Region.whole(domain.shape());
    float[] all = new float[whole.voxels()];
    new Redistribution(
            domain.machine(), Machine.Work.OTHER, domain.pencils()::points, _ -> Window.of(whole))
        .run(field.values(), all);
    return all;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  /** Chunks are tiny, so that small grids have many. Most worlds overlap, as MPI does. */
  @Override
  public Traits traits() {
    return new Traits("threads", "none", size != 5 && size != 6, 16);
  }

  @Override
  public void exchange(List<Message> sends, List<Message> receives) {
    send(sends);
    receive(receives).finish();
  }

  @Override
  public Pending start(List<Message> sends, List<Message> receives) {
    if (!traits().overlaps()) {
      return Communicator.super.start(sends, receives);
    }
    send(sends);
    return receive(receives);
  }

  private void send(List<Message> sends) {
    for (Message send : sends) {
      assertThat(send.peer()).isNotEqualTo(rank);
      assertThat(send.length()).isPositive();
      put(
          send.peer(),
          Arrays.copyOfRange(send.data(), send.offset(), send.offset() + send.length()));
    }
  }

  /** Until the finish, the arrays have what they had. */
  private Pending receive(List<Message> receives) {
    List<float[]> arrived =
        receives.stream().map(message -> (float[]) take(message.peer())).toList();
    return () -> {
      for (int i = 0; i < arrived.size(); i++) {
        Message message = receives.get(i);
        assertThat(arrived.get(i).length).isEqualTo(message.length());
        System.arraycopy(arrived.get(i), 0, message.data(), message.offset(), message.length());
      }
    };
  }

  @Override
  public long[] allGather(long[] values) {
    IntStream.range(0, size).forEach(peer -> put(peer, values.clone()));
    return IntStream.range(0, size)
        .mapToObj(peer -> (long[]) take(peer))
        .flatMapToLong(Arrays::stream)
        .toArray();
  }

  private void put(int peer, Object data) {
    channels.get(rank * size + peer).add(data);
  }

  private Object take(int peer) {
    try {
      return Objects.requireNonNull(
          channels.get(peer * size + rank).poll(60, TimeUnit.SECONDS), "no message");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}

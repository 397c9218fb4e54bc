package org.warpline.internal.ranks.mpj;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ranks as threads, for worlds that no test machine holds as processes. */
class CollectivesTest {
  private final Map<List<Integer>, BlockingQueue<long[]>> pipes = new ConcurrentHashMap<>();

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7, 12, 1031, 2048})
  @Timeout(120)
  void allRanksAgreeAfterLogarithmicallyManyRounds(int size)
      throws InterruptedException, ExecutionException {
    List<Future<Integer>> rounds = new ArrayList<>();
    ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    try {
      for (int rank = 0; rank < size; rank++) {
        int self = rank;
        rounds.add(threads.submit(() -> gatherAndSum(self, size)));
      }
      int log2 = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
      for (Future<Integer> ofOneRank : rounds) {
        assertThat(ofOneRank.get()).isLessThanOrEqualTo(2 * log2 + 1);
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private int gatherAndSum(int rank, int size) {
    int[] rounds = {0};
    Collectives world =
        new Collectives(
            rank,
            size,
            (to, out, from, in) -> {
              rounds[0]++;
              if (to != Collectives.NOBODY) {
                pipe(rank, to).add(out.toArray(ValueLayout.JAVA_LONG));
              }
              if (from != Collectives.NOBODY) {
                receive(pipe(from, rank), in);
              }
            });
    long[] own = {2L * rank, 2L * rank + 1};
    long[] all = world.allGather(own);
    long[] sums = world.reduce(own, Long::sum);
    assertThat(all).isEqualTo(LongStream.range(0, 2L * size).toArray());
    assertThat(sums).containsExactly(size * (size - 1L), (long) size * size);
    return rounds[0];
  }

  private BlockingQueue<long[]> pipe(int from, int to) {
    return pipes.computeIfAbsent(List.of(from, to), _ -> new LinkedBlockingQueue<>());
  }

  private static void receive(BlockingQueue<long[]> pipe, MemorySegment into) {
    try {
      MemorySegment message = MemorySegment.ofArray(pipe.take());
      assertThat(message.byteSize()).isEqualTo(into.byteSize());
      into.copyFrom(message);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}

package org.warpline.internal.ranks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.Communicator.Pending;

/** Seeded, lopsided exchanges in which each receiver can work out every bit that it should get. */
final class Traffic {
  private static final int ROUNDS = 8;
  private static final int MARGIN = 3;

  /** Around the limits of an eager message and of a piece, and several pieces long. */
  private static final int[] LENGTHS = {
    1, 7, 8191, 8192, 8193, 50_001, 524_288, 524_289, 1_100_001
  };

  private Traffic() {}

  /** Returns the number of floats that this rank received, having compared them all. */
  static long check(Communicator world) {
    long floats = 0;
    for (int round = 0; round < ROUNDS; round++) {
      floats += exchange(world, round);
      gather(world, round % 4 == 0 ? 9000 : round);
    }
    flood(world);
    return floats;
  }

  /** Rank 0 sends 32 MB while rank 1 is not yet listening, which must not pile up anywhere. */
  private static void flood(Communicator world) {
    if (world.rank() < 2) {
      float[] data = new float[8 << 20];
      List<Message> one = List.of(new Message(1 - world.rank(), data, 0, data.length));
      if (world.rank() == 0) {
        data[data.length - 1] = 1;
        world.exchange(one, List.of());
      } else {
        LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
        world.exchange(List.of(), one);
      }
      require(data[data.length - 1] == 1, "the flood");
    }
  }

  private static long exchange(Communicator world, int round) {
    List<Message> sends = new ArrayList<>();
    List<Message> expected = new ArrayList<>();
    for (int peer = 0; peer < world.size(); peer++) {
      if (peer != world.rank()) {
        sends.addAll(messages(round, world.rank(), peer, peer));
        expected.addAll(messages(round, peer, world.rank(), peer));
      }
    }
    List<Message> receives =
        expected.stream()
            .map(m -> new Message(m.peer(), new float[m.data().length], MARGIN, m.length()))
            .toList();
    if (round % 2 == 0) {
      world.exchange(sends, receives);
    } else {
      Pending pending = world.start(sends, receives);
      sends.forEach(message -> Arrays.fill(message.data(), 0));
      world.advance();
      pending.finish();
    }
    long floats = 0;
    for (int m = 0; m < expected.size(); m++) {
      float[] wanted = expected.get(m).data();
      float[] got = receives.get(m).data();
      for (int i = 0; i < got.length; i++) {
        require(Float.floatToRawIntBits(got[i]) == Float.floatToRawIntBits(wanted[i]), "a float");
      }
      floats += expected.get(m).length();
    }
    return floats;
  }

  /** Random bit patterns, so signalling NaNs too, between margins that must stay zero. */
  private static List<Message> messages(int round, int from, int to, int peer) {
    SplittableRandom random = new SplittableRandom((round * 100L + from) * 100 + to);
    List<Message> messages = new ArrayList<>();
    for (int count = random.nextInt(4); count > 0; count--) {
      int length = LENGTHS[random.nextInt(LENGTHS.length)];
      float[] data = new float[length + 2 * MARGIN];
      for (int i = 0; i < length; i++) {
        data[MARGIN + i] = Float.intBitsToFloat(random.nextInt());
      }
      messages.add(new Message(peer, data, MARGIN, length));
    }
    return messages;
  }

  private static void gather(Communicator world, int length) {
    long first = (long) world.rank() * length;
    long[] own = LongStream.range(first, first + length).toArray();
    long[] all = LongStream.range(0, (long) world.size() * length).toArray();
    require(Arrays.equals(world.allGather(own), all), "allGather");
    long[] sums = new long[length];
    Arrays.stream(all).forEach(value -> sums[(int) (value % length)] += value);
    require(Arrays.equals(world.sum(own), sums), "sum");
    require(
        Arrays.equals(world.max(own), Arrays.copyOfRange(all, all.length - length, all.length)),
        "max");
    require(
        world.max(-1.5 - world.rank()) == -1.5 && world.min(world.rank() - 0.5) == -0.5,
        "an extreme");
    require(
        Double.isNaN(world.min(world.rank() == 1 ? Double.NaN : Double.NEGATIVE_INFINITY)), "NaN");
    int[] counts = IntStream.range(0, world.size()).map(to -> to * (world.rank() + 1)).toArray();
    int[] theirs =
        IntStream.range(0, world.size()).map(from -> world.rank() * (from + 1)).toArray();
    require(Arrays.equals(world.allToAll(counts), theirs), "allToAll");
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError(what + " is wrong");
    }
  }
}

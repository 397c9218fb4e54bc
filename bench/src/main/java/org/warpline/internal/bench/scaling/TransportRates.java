package org.warpline.internal.bench.scaling;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.ranks.Ranks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the two rates of {@link SizingModel}, from exchanges between the heaps of two ranks. */
@Command(name = "transport-rates")
public final class TransportRates implements Callable<Integer> {
  /** A transpose of 256^3 points on two ranks. */
  private static final int LARGE_FLOATS = 1 << 22;

  @Mixin private Flags flags = new Flags(RankOptions.GROUP);
  @Spec private CommandSpec spec;

  public static void main(String[] args) {
    System.exit(Commands.run(new TransportRates(), args));
  }

  @Override
  public Integer call() {
    List<String> args = spec.commandLine().getParseResult().originalArgs();
    return Ranks.run(
        new RankOptions(flags.values()),
        TransportRates.class,
        args,
        Path.of("."),
        rank -> measure(rank.communicator()));
  }

  private static void measure(Communicator world) {
    double perMessage = secondsEach(world, 1, 20, 300);
    double bytesPerSecond =
        Float.BYTES * (double) LARGE_FLOATS / secondsEach(world, LARGE_FLOATS, 2, 60);
    if (world.rank() == 0) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f µs | %.1f GB/s |%n",
          world.traits().library(),
          perMessage * 1e6,
          bytesPerSecond / 1e9);
    }
  }

  /** In the quickest batch, which is the one that other processes disturbed least. */
  private static double secondsEach(Communicator world, int floats, int batch, int batches) {
    List<Message> sends = List.of(new Message(1 - world.rank(), new float[floats], 0, floats));
    List<Message> receives = List.of(new Message(1 - world.rank(), new float[floats], 0, floats));
    long quickest = Long.MAX_VALUE;
    for (int i = 0; i < batches; i++) {
      long start = System.nanoTime();
      for (int j = 0; j < batch; j++) {
        world.exchange(sends, receives);
      }
      quickest = Math.min(quickest, (long) world.max((double) (System.nanoTime() - start)));
    }
    return quickest * 1e-9 / batch;
  }
}

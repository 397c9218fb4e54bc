package org.warpline.internal.ranks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.numerics.Communicator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A program for real ranks that behaves, or whose rank 1 misbehaves, in a chosen way. */
@Command(name = "drill")
public final class Drill implements Callable<Integer> {
  enum Scenario {
    GREET,
    TRAFFIC,
    RUN_UNTIL_STOPPED,
    ALL_REFUSE,
    ONE_REFUSES,
    ONE_THROWS,
    ONE_STICKS,
    ONE_FILLS_ITS_HEAP
  }

  @Mixin private Flags flags = new Flags(RankOptions.GROUP);
  @Mixin HelpOptions help;
  @Spec private CommandSpec spec;

  @Parameters(index = "0")
  private Scenario scenario;

  @Parameters(index = "1")
  private Path folder;

  public static void main(String[] args) {
    System.exit(Commands.run(new Drill(), args));
  }

  @Override
  public Integer call() {
    List<String> args = spec.commandLine().getParseResult().originalArgs();
    return Ranks.run(new RankOptions(flags.values()), Drill.class, args, folder, this::play);
  }

  private void play(Rank rank) {
    Communicator world = rank.communicator();
    Runtime runtime = Runtime.getRuntime();
    String facts =
        String.format(
            "rank %d of %d, process %d, over %s, heap %d MB, %d cores, colour %s",
            world.rank(),
            world.size(),
            ProcessHandle.current().pid(),
            world.traits().library(),
            runtime.maxMemory() >> 20,
            runtime.availableProcessors(),
            System.getProperty("colour"));
    world.barrier();
    System.out.println(facts);
    switch (scenario) {
      case GREET -> {}
      case TRAFFIC -> System.out.println("checked " + Traffic.check(world) + " floats");
      case RUN_UNTIL_STOPPED -> runUntilStopped(rank);
      case ALL_REFUSE -> throw Failure.noUsableMap("no map, say all");
      default -> {
        if (world.rank() == 1) {
          misbehave();
        }
        world.barrier();
      }
    }
  }

  private static void runUntilStopped(Rank rank) {
    while (!rank.stopRequested()) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    rank.communicator().barrier();
    if (rank.communicator().rank() == 0) {
      LockSupport.parkNanos(Duration.ofSeconds(2).toNanos());
      System.out.println("checkpoint saved");
    }
    throw new Failure(Failure.TERMINATED, "stopped on request", null);
  }

  private void misbehave() {
    switch (scenario) {
      case ONE_REFUSES -> throw Failure.badCall("this rank's disk is full");
      case ONE_THROWS -> throw new ArithmeticException("a bug");
      case ONE_STICKS -> {
        while (true) {
          LockSupport.park();
        }
      }
      default -> {
        List<float[]> fields = new ArrayList<>();
        while (fields.size() < Integer.MAX_VALUE) {
          fields.add(new float[1 << 18]);
        }
      }
    }
  }
}

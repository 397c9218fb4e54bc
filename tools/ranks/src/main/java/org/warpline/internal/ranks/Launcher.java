package org.warpline.internal.ranks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.Coordinator;
import org.warpline.internal.ranks.control.CoordinatorAddress;
import org.warpline.internal.ranks.control.ExitStatus;
import org.warpline.internal.ranks.control.StartupListener;
import org.warpline.internal.ranks.transport.Transport;

/** Starts ranks as JVMs on this machine, and coordinates them without being one. */
final class Launcher implements Coordinator.Supervisor {
  private static final long EXIT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** Their content is among this JVM's flags already. */
  private static final List<String> FLAG_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private final List<Process> children = new CopyOnWriteArrayList<>();
  private final StopSignal signal;

  private Launcher(StopSignal signal) {
    this.signal = signal;
  }

  static ExitStatus run(int ranks, int timeoutSeconds, String mainClass, List<String> args) {
    try (StopSignal signal = new StopSignal()) {
      StartupListener listener = StartupListener.onLoopback();
      Launcher launcher = new Launcher(signal);
      try {
        launcher.start(command(ranks, mainClass, args), ranks, listener.address());
        ExitStatus status =
            new Coordinator(listener, ranks, Transport.MPJ, timeoutSeconds, launcher).run();
        if (status.cause() == ExitStatus.Cause.SILENCE) {
          launcher.children.get(status.rank()).destroyForcibly();
        }
        launcher.awaitChildren();
        return status;
      } finally {
        listener.close();
        launcher.children.forEach(Process::destroyForcibly);
        launcher.awaitChildren();
      }
    }
  }

  private static List<String> command(int ranks, String mainClass, List<String> args) {
    Runtime runtime = Runtime.getRuntime();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        ChildFlags.of(
            ManagementFactory.getRuntimeMXBean().getInputArguments(),
            runtime.maxMemory(),
            runtime.availableProcessors(),
            ranks));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(args);
    return command;
  }

  private void start(List<String> command, int ranks, CoordinatorAddress coordinator) {
    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    Map<String, String> environment = builder.environment();
    FLAG_VARIABLES.forEach(environment::remove);
    environment.put(Placement.SIZE, Integer.toString(ranks));
    environment.put(Placement.COORDINATOR, coordinator.text());
    for (int rank = 0; rank < ranks; rank++) {
      environment.put(Placement.RANK, Integer.toString(rank));
      try {
        children.add(builder.start());
      } catch (IOException cause) {
        throw new Failure(
            Failure.FAULT, "rank " + rank + " could not be started: " + cause.getMessage(), cause);
      }
    }
  }

  private void awaitChildren() {
    long deadline = System.nanoTime() + EXIT_WAIT_NANOS;
    for (Process child : children) {
      hasExited(child, deadline - System.nanoTime());
    }
  }

  private static boolean hasExited(Process child, long withinNanos) {
    try {
      return child.waitFor(withinNanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  @Override
  public boolean stopRequested() {
    return signal.raised();
  }

  @Override
  public boolean isKnownDead(int rank) {
    return !children.get(rank).isAlive();
  }

  @Override
  public ExitStatus death(int rank, String name) {
    Process child = children.get(rank);
    return hasExited(child, EXIT_WAIT_NANOS)
        ? ExitStatus.exited(rank, name, child.exitValue())
        : ExitStatus.died(rank, name);
  }
}

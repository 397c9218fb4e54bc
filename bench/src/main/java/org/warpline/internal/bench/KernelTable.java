package org.warpline.internal.bench;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.warpline.internal.numerics.kernel.Kernels;

/** Runs {@link KernelBenchmark} and prints each kernel beside its peer. */
public final class KernelTable {
  private KernelTable() {}

  public static void main(String[] args) throws RunnerException {
    Runner runner =
        new Runner(
            new OptionsBuilder()
                .include(KernelBenchmark.class.getSimpleName())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                .warmupIterations(4)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build());
    Map<String, Double> nanos = new HashMap<>();
    for (RunResult run : runner.run()) {
      Result<?> result = run.getPrimaryResult();
      nanos.put(result.getLabel(), result.getScore() / (double) KernelBenchmark.SHAPE.voxels());
    }
    System.out.printf(
        "ns per point on %s, one thread, %s%n",
        KernelBenchmark.SHAPE, Kernels.best().description());
    print("Tricubic interpolation", "plain Java", nanos, "interpolation");
    print("Real 3D FFT and inverse", "JTransforms", nanos, "fft");
  }

  private static void print(String title, String peerName, Map<String, Double> nanos, String name) {
    double ours = nanos.getOrDefault(name, Double.NaN);
    double peer = nanos.getOrDefault(name + "Peer", Double.NaN);
    System.out.printf(
        Locale.ROOT,
        "%-24s %6.2f   %-12s %6.2f   %.1f times as fast%n",
        title,
        ours,
        peerName,
        peer,
        peer / ours);
  }
}

package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.apply.ApplyCommand;
import org.warpline.internal.testing.Outcome;

/** The commands of stage 3, run in this JVM, and their results read back. */
public final class Runs {
  private Runs() {}

  /** On what {@link KnownPair#write} wrote, with both label images. */
  public static Outcome postprocess(Path pair, Path out, Object... options) {
    return run(new PostprocessCommand(), arguments(pair, out, options).toArray());
  }

  static List<Object> arguments(Path pair, Path out, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of(options));
    for (String name : List.of("fixed", "moving", "fixed-labels", "moving-labels")) {
      arguments.add("--" + name + "=" + pair.resolve(name.replace('-', '_') + ".nii"));
    }
    arguments.add("--prepared=" + pair.resolve("prepared"));
    arguments.add("--solved=" + pair.resolve("solved"));
    arguments.add("--out=" + out);
    return arguments;
  }

  public static Outcome apply(Path transform, Path input, Path out, Object... options) {
    Stream<Object> files = Stream.of("--transform", transform, "--input", input, "--out", out);
    return run(new ApplyCommand(), Stream.concat(files, Arrays.stream(options)).toArray());
  }

  public static Outcome run(Object command, Object... arguments) {
    String[] words =
        Stream.concat(Arrays.stream(arguments), Stream.of("--quiet"))
            .map(String::valueOf)
            .toArray(String[]::new);
    StringWriter err = new StringWriter();
    int code = Commands.run(Commands.parser(command).setErr(new PrintWriter(err, true)), words);
    return new Outcome(String.join(" ", words), code, "", err.toString());
  }

  /** The warnings of a run that must succeed. */
  public static String warnings(Supplier<Outcome> run) {
    PrintStream usual = System.err;
    ByteArrayOutputStream caught = new ByteArrayOutputStream();
    System.setErr(new PrintStream(caught, true, StandardCharsets.UTF_8));
    try {
      run.get().expect(0);
    } finally {
      System.setErr(usual);
    }
    return caught.toString(StandardCharsets.UTF_8);
  }

  /** One component of an image file. */
  public static float[] read(Path image, int component) {
    try (Scratch scratch = new Scratch()) {
      return KnownPair.values(ImageFiles.load(image, scratch, Progress.SILENT), component);
    }
  }

  public static float[] read(Path image) {
    return read(image, 0);
  }

  public static double largestDifference(float[] a, float[] b) {
    assertThat(a).hasSameSizeAs(b);
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).max().orElseThrow();
  }

  public static double metric(Path result, String key) {
    return JsonObject.read(result.resolve("metrics.json")).number(key);
  }

  /** Writes points as a table with the columns x, y and z. */
  public static Path writePoints(Path file, List<double[]> points) throws IOException {
    return Files.write(
        file,
        Stream.concat(Stream.of("x,y,z"), points.stream().map(p -> p[0] + "," + p[1] + "," + p[2]))
            .toList());
  }

  public static List<double[]> readPoints(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** Seeded points in the middle of every {@link Geometry}. */
  public static List<double[]> fixedPoints(int count) {
    SplittableRandom random = new SplittableRandom(5);
    return Stream.generate(() -> random.doubles(3, -12, 12).toArray())
        .limit(count)
        .map(offset -> KnownPair.sum(offset, new double[] {11, -23, 7}))
        .toList();
  }

  public static double largestDistance(List<double[]> a, List<double[]> b) {
    assertThat(a).hasSameSizeAs(b);
    return IntStream.range(0, a.size())
        .mapToDouble(i -> KnownPair.distance(a.get(i), b.get(i)))
        .max()
        .orElseThrow();
  }
}

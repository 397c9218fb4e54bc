package org.warpline.internal.preprocess;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.testing.Outcome;

/** Calls warpline-preprocess in this JVM. */
final class Runs {
  private Runs() {}

  static Outcome preprocess(Object... arguments) {
    String[] args =
        Stream.concat(Stream.of(arguments).map(Object::toString), Stream.of("--quiet"))
            .toArray(String[]::new);
    StringWriter err = new StringWriter();
    int exitCode =
        Commands.run(Commands.parser(new PreprocessCommand()).setErr(new PrintWriter(err)), args);
    return new Outcome(String.join(" ", args), exitCode, "", err.toString());
  }

  static Outcome pair(Path fixed, Path moving, Path out, Object... options) {
    Stream<Object> files = Stream.of("--fixed", fixed, "--moving", moving, "--out", out);
    return preprocess(Stream.concat(files, Stream.of(options)).toArray());
  }

  static float[] values(Path arrow) {
    try (VolumeSource source = ArrowVolume.open(arrow)) {
      return Images.values(source, 0);
    }
  }
}

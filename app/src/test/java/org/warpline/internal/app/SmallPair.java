package org.warpline.internal.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.testing.Outcome;

/** Two labelled phantoms on disk, and the means to register them quickly. */
record SmallPair(Path fixed, Path fixedLabels, Path moving, Path movingLabels) {
  static final int SIZE = 32;

  /** For tests of what happens around the solve. */
  static final List<String> QUICK = List.of("--no-affine", "--levels=1", "--iterations=2");

  static SmallPair in(Path folder) {
    SmallPair pair =
        new SmallPair(
            folder.resolve("fixed.nii.gz"),
            folder.resolve("fixed_labels.nii.gz"),
            folder.resolve("moving.nii.gz"),
            folder.resolve("moving_labels.nii.gz"));
    try (Workers workers = new Workers(2)) {
      Phantom.reference(SIZE).write(pair.fixed, pair.fixedLabels, workers);
      Phantom.subject(SIZE, 1).write(pair.moving, pair.movingLabels, workers);
    }
    return pair;
  }

  List<String> images() {
    return List.of("--fixed=" + fixed, "--moving=" + moving);
  }

  List<String> labels() {
    return List.of("--fixed-labels=" + fixedLabels, "--moving-labels=" + movingLabels);
  }

  /** The arguments of a quick registration. */
  List<String> register(Path out) {
    return words("register", images(), labels(), QUICK, "--out=" + out);
  }

  /** Calls a command in this JVM, which is warm. Lists among the arguments are spread. */
  static Outcome call(String launcher, Object... arguments) {
    String[] args = words(arguments).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    var parser =
        Launchers.parser(launcher).setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    int code = Commands.run(parser, args);
    return new Outcome(String.join(" ", args), code, out.toString(), err.toString());
  }

  /** The checksum of every entry of a folder, hidden ones included. */
  static Map<String, String> contents(Path folder) {
    try {
      Map<String, String> checksums = new TreeMap<>();
      for (String name : Folders.names(folder)) {
        Path entry = folder.resolve(name);
        checksums.put(name, Files.isDirectory(entry) ? "a folder" : Provenance.sha256(entry));
      }
      return checksums;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same without metrics.json, which holds times. */
  static Map<String, String> timeless(Path folder) {
    Map<String, String> checksums = contents(folder);
    if (checksums.remove("metrics.json") == null) {
      throw new AssertionError(folder + " holds no result");
    }
    return checksums;
  }

  private static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            one ->
                one instanceof List<?> several
                    ? words(several.toArray()).stream()
                    : Stream.of(one.toString()))
        .toList();
  }
}

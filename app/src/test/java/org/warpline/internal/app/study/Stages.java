package org.warpline.internal.app.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.preprocess.PreprocessCommand;
import org.warpline.internal.solver.SolveCommand;

/** The three stage commands in this JVM, on the scans NAME.nii.gz of one folder. */
record Stages(Path folder, String preset) {
  String file(String option, String name) {
    return option + "=" + folder.resolve(name);
  }

  /** Writes the folder prep/NAME. */
  void prepare(String reference, String name) {
    run(
        new PreprocessCommand(),
        "--preset=" + preset,
        file("--fixed", reference),
        file("--moving", name + ".nii.gz"),
        file("--out", "prep/" + name));
  }

  /** Writes the folder solve/NAME. */
  void solve(String name) {
    run(
        new SolveCommand(),
        "--preset=" + preset,
        file("--prepared", "prep/" + name),
        file("--out", "solve/" + name));
  }

  /** All three stages, which write the folder samples/NAME. */
  void register(String reference, String name, List<String> postprocessOptions) {
    prepare(reference, name);
    solve(name);
    Stream<String> files =
        Stream.of(
            file("--fixed", reference),
            file("--moving", name + ".nii.gz"),
            file("--prepared", "prep/" + name),
            file("--solved", "solve/" + name),
            file("--out", "samples/" + name));
    postprocess(Stream.concat(files, postprocessOptions.stream()).toArray(String[]::new));
  }

  void postprocess(String... arguments) {
    run(new PostprocessCommand(), arguments);
  }

  private static void run(Object command, String... arguments) {
    String[] quiet =
        Stream.concat(Stream.of(arguments), Stream.of("--quiet")).toArray(String[]::new);
    assertThat(Commands.run(command, quiet)).as(String.join(" ", quiet)).isZero();
  }
}

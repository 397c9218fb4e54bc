package org.warpline.internal.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.preprocess.PreprocessCommand;
import org.warpline.internal.solver.SolveCommand;

/**
 * Runs the common commands on a tiny phantom, in the working folder and in one JVM, so that
 * libexec/archive-classes learns which classes they load.
 */
public final class Tour {
  private static final String PAIR = " --fixed reference.nii.gz --moving sub-01.nii.gz";
  private static final String LABELS = " --moving-labels sub-01_labels.nii.gz";
  private static final String SMALL = " --preset fast --grid-points 4096";

  private Tour() {}

  public static void main(String[] args) throws IOException {
    warpline("phantoms --size 32 --count 1 --out .");
    warpline("register --iterations 2 --out result" + PAIR + LABELS + SMALL);
    warpline("apply --transform result --input sub-01.nii.gz --out applied.nii.gz");
    warpline("pipeline plan --out plan input=samples.csv reference=reference.nii.gz outdir=.");
    run(new PreprocessCommand(), "reference --fixed reference.nii.gz --out box" + SMALL);
    run(
        new PreprocessCommand(),
        "--prepared-reference box --moving sub-01.nii.gz --out prepared" + SMALL);
    run(new SolveCommand(), "--prepared prepared --preset paper --iterations 1 --out solved");
    run(new SolveCommand(), "--prepared prepared --preset fast --iterations 2 --out solved");
    run(
        new PostprocessCommand(),
        "--prepared prepared --solved solved --reference-labels reference_labels.nii.gz"
            + " --summary summary --out sample"
            + PAIR
            + LABELS);
    Files.writeString(Path.of("manifest.csv"), "sample,summary\nsub-01,summary\n");
    run(
        new PostprocessCommand(),
        "cohort --samples samples.csv --manifest manifest.csv --reference reference.nii.gz"
            + " --out cohort");
  }

  private static void warpline(String words) {
    run(Warpline.parser(words.split(" ")), words);
  }

  private static void run(Object command, String words) {
    int exitCode = Commands.run(command, words.split(" "));
    if (exitCode != 0) {
      System.exit(exitCode);
    }
  }
}

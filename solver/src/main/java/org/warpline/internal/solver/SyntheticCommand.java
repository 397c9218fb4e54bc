package org.warpline.internal.solver;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** warpline synthetic. */
@Command(
    name = "synthetic",
    description = "Write the published test problem as fixed.arrow and moving.arrow.",
    footerHeading = "%nExample:%n",
    footer = {
      "  warpline synthetic --size 64 --out problem",
      "  warpline-solve --prepared problem --preset paper --out solved"
    })
public final class SyntheticCommand implements Runnable {
  private static final int SHORTEST = 4;
  private static final int LONGEST = 1024;

  @Option(
      names = "--size",
      required = true,
      paramLabel = "N",
      description = "Points along each axis: one number, or three as in 50x45x36.")
  private String size;

  @Option(names = "--incompressible", description = "Use a velocity without divergence.")
  private boolean incompressible;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to fill.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions();

  @Override
  public void run() {
    Shape shape = shape();
    try (Workers workers = new Workers(common.threads());
        OutputFolder folder =
            OutputFolder.open(out, List.of("fixed.arrow", "moving.arrow"), List.of())) {
      SyntheticProblem.write(new ArrowStore(folder.staging()), shape, incompressible, workers);
      folder.commit();
    }
  }

  private Shape shape() {
    if (size.matches("[0-9]{1,6}(([x,][0-9]{1,6}){2})?")) {
      int[] n = Arrays.stream(size.split("[x,]", -1)).mapToInt(Integer::parseInt).toArray();
      if (Arrays.stream(n).allMatch(length -> length >= SHORTEST && length <= LONGEST)) {
        return new Shape(n[0], n[1 % n.length], n[2 % n.length]);
      }
    }
    throw Failure.badCall(
        "--size must be N or NxNxN, from " + SHORTEST + " to " + LONGEST + ", not '" + size + "'");
  }
}

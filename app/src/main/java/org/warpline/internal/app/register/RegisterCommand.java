package org.warpline.internal.app.register;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.postprocess.pair.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command warpline register. */
@Command(
    name = "register",
    description = "Register a moving image to a fixed one.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline register --fixed atlas.nii.gz --moving scan.nii.gz --out result",
      "  warpline register --fixed t1.nii.gz --moving t2.nii.gz --model rigid --out result",
      "  warpline register --fixed a.nii.gz --moving b.nii.gz --moving-labels b_labels.nii.gz \\",
      "      --preset fast --write warped_labels,warp --out result"
    })
public final class RegisterCommand implements Runnable {

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The result folder. An earlier result in it is replaced when the new is whole.")
  private Path out;

  @Mixin private CommonOptions common = new CommonOptions(PairRegistration.options());
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PairRegistration registration = new PairRegistration(common.values());
    Metrics metrics = registration.run(out, common.progress());
    if (!common.quiet()) {
      PrintWriter stdout = spec.commandLine().getOut();
      stdout.println(closingLines(metrics, registration));
      stdout.flush();
    }
  }

  private String closingLines(Metrics metrics, PairRegistration registration) {
    double dice = metrics.diceMean();
    return String.format(
        Locale.ROOT,
        "Registered in %.1f s: %scorrelation %.3f, Jacobian %.2f to %.2f, %d folds.%s\n%s",
        registration.seconds(),
        Double.isNaN(dice) ? "" : String.format(Locale.ROOT, "mean Dice %.3f, ", dice),
        metrics.match().correlationAfter(),
        metrics.warp().detMin(),
        metrics.warp().detMax(),
        metrics.warp().folds(),
        metrics.verdict().doubtful() ? " The result is doubtful." : "",
        registration.writes(Output.REPORT)
            ? "Look at " + out.resolve(Output.REPORT.fileName())
            : "The result is in " + out);
  }
}

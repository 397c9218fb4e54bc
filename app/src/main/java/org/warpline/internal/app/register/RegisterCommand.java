package org.warpline.internal.app.register;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.postprocess.Output;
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
      "  warpline register --fixed t1.nii.gz --moving t2.nii.gz --distance mi --out result",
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
    Map<String, Object> metrics = registration.run(out, common.progress());
    if (!common.quiet()) {
      PrintWriter stdout = spec.commandLine().getOut();
      stdout.println(Verdict.of(metrics, out, registration.writes(Output.REPORT)));
      stdout.flush();
    }
  }
}

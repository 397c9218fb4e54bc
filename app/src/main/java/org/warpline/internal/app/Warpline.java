package org.warpline.internal.app;

import java.util.List;
import java.util.concurrent.Callable;
import org.warpline.internal.app.pipeline.PipelineCommand;
import org.warpline.internal.app.pipeline.RunCommand;
import org.warpline.internal.app.register.RegisterCommand;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.cli.HelpOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.postprocess.apply.ApplyCommand;
import org.warpline.internal.postprocess.apply.ComposeCommand;
import org.warpline.internal.solver.SyntheticCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** The entry point of bin/warpline. */
@Command(
    name = "warpline",
    description = "Large-deformation diffeomorphic registration of 3D images.",
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline register --fixed atlas.nii.gz --moving scan.nii.gz --out result",
      "  warpline apply --transform result --input flair.nii.gz --out flair_in_atlas.nii.gz",
      "  warpline run --input samples.csv --reference atlas.nii.gz --outdir study",
      "",
      "'warpline COMMAND --help' describes one command."
    })
public final class Warpline implements Callable<Integer> {
  @Mixin HelpOptions help = new HelpOptions();

  private Warpline() {}

  /** The subcommands, in the order of the help. */
  private static List<Class<?>> subcommands() {
    return List.of(
        RegisterCommand.class,
        ApplyCommand.class,
        ComposeCommand.class,
        RunCommand.class,
        InfoCommand.class,
        PhantomsCommand.class,
        SyntheticCommand.class,
        DoctorCommand.class,
        PipelineCommand.class,
        CompletionCommand.class);
  }

  public static void main(String[] args) {
    System.exit(Commands.run(parser(args), args));
  }

  /** Reflecting on a subcommand's options takes time, so a call gets only the one that it names. */
  static CommandLine parser(String... args) {
    List<Class<?>> named =
        subcommands().stream()
            .filter(type -> args.length > 0 && nameOf(type).equals(args[0]))
            .toList();
    CommandLine parser = new CommandLine(new Warpline());
    for (Class<?> type : named.isEmpty() ? subcommands() : named) {
      parser.addSubcommand(type);
    }
    return Commands.parser(parser);
  }

  /** Every subcommand with every option: those of run are added only when it is parsed. */
  static CommandLine wholeModel() {
    CommandLine parser = parser();
    for (CommandLine subcommand : parser.getSubcommands().values()) {
      CommandSpec spec = subcommand.getCommandSpec();
      if (spec.modelTransformer() != null) {
        spec.modelTransformer().transform(spec);
      }
    }
    return parser;
  }

  private static String nameOf(Class<?> subcommand) {
    return subcommand.getAnnotation(Command.class).name();
  }

  @Override
  public Integer call() {
    parser().usage(System.err);
    return Failure.BAD_INPUT;
  }
}

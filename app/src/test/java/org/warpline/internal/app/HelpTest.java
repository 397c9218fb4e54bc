package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.cli.Commands;
import picocli.CommandLine;

class HelpTest {
  static Stream<Named<CommandLine>> commands() {
    return Launchers.NAMES.stream()
        .map(Launchers::model)
        .flatMap(HelpTest::withSubcommands)
        .filter(command -> !command.getCommandSpec().usageMessage().hidden())
        .map(command -> Named.of(command.getCommandSpec().qualifiedName(), command));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandExplainsItselfWithAnExample(CommandLine command) {
    var spec = command.getCommandSpec();
    assertThat(spec.usageMessage().description()).isNotEmpty();
    assertThat(String.join("\n", spec.usageMessage().footer())).contains(spec.qualifiedName());
    if (!Launchers.handsOn(command)) {
      assertThat(spec.optionsMap()).containsKeys("--help", "--version");
    }
    assertThat(spec.args())
        .filteredOn(arg -> !arg.hidden() && arg.description().length == 0)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void theExamplesUseOptionsThatExist(CommandLine command) {
    String footer = String.join("\n", command.getCommandSpec().usageMessage().footer());
    assertThat(Launchers.unknownOptions(footer.replace("%n", "\n"))).isEmpty();
  }

  @Test
  void anInventedOptionInAnExampleIsNoticed() {
    assertThat(Launchers.unknownOptions("srun -N2 warpline-solve --out x \\\n --fxed y | sort -k1"))
        .containsExactly("warpline-solve --fxed");
  }

  @Test
  void theHelpOfRunListsThePipelinesParameters() {
    StringWriter help = new StringWriter();
    Commands.run(Warpline.parser("run").setOut(new PrintWriter(help)), "run", "--help");
    assertThat(help.toString()).contains("Solver:", "--grid_spacing", "--max_jobs", "-resume");
  }

  @Test
  void aCallBuildsOnlyTheSubcommandThatItNames() {
    assertThat(Warpline.parser("doctor").getSubcommands()).containsOnlyKeys("doctor");
    assertThat(Warpline.parser("--help").getSubcommands())
        .containsKeys("register", "apply", "run", "synthetic", "info", "doctor");
  }

  private static Stream<CommandLine> withSubcommands(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(HelpTest::withSubcommands));
  }
}

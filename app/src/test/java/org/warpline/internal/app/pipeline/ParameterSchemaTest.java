package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.warpline.internal.app.samplesheet.FileRole;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.core.Json;
import org.warpline.internal.postprocess.PostprocessOptions;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.solver.SolverOptions;
import org.warpline.internal.testing.Checkout;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class ParameterSchemaTest {
  private static Map<String, Map<String, Object>> declared(String... groups) {
    Map<String, Map<String, Object>> all = new HashMap<>();
    for (String group : groups) {
      all.putAll(
          ParameterSchema.members(
              Objects.requireNonNull(ParameterSchema.groups().get(group)), "properties"));
    }
    return all;
  }

  /** An option that names one sample's file is a column of the sheet instead. */
  private static List<String> parametersFor(Object... mixins) {
    List<String> columns = Stream.of(FileRole.values()).map(FileRole::column).toList();
    return Stream.of(mixins)
        .flatMap(mixin -> new CommandLine(mixin).getCommandSpec().options().stream())
        .filter(option -> !option.hidden())
        .map(option -> option.longestName().substring(2).replace('-', '_'))
        .filter(name -> !columns.contains(name))
        .toList();
  }

  @Test
  void everyOptionOfEveryStageIsAParameter() {
    assertThat(declared("preprocess_options").keySet())
        .hasSameElementsAs(parametersFor(new Flags(PreprocessOptions.GROUP)));
    assertThat(declared("solver_options", "map_options").keySet())
        .hasSameElementsAs(parametersFor(new Flags(SolverOptions.GROUP)));
    assertThat(declared("resource_options").keySet())
        .containsAll(parametersFor(new Flags(RankOptions.GROUP)));
    assertThat(declared("postprocess_options").keySet())
        .hasSameElementsAs(parametersFor(new Flags(PostprocessOptions.GROUP)));
    assertThat(declared("cohort_options").keySet())
        .hasSameElementsAs(parametersFor(new Flags(StudyOptions.GROUP)));
  }

  @Test
  void typesAndChoicesAreThoseOfTheOptions() {
    CommandLine planner = new CommandLine(new PlanCommand());
    declared(
            "preset_options",
            "map_options",
            "preprocess_options",
            "solver_options",
            "cohort_options",
            "resource_options",
            "sheet_options")
        .forEach(
            (name, rule) -> {
              OptionSpec option = planner.getCommandSpec().findOption(name.replace('_', '-'));
              assertThat("boolean".equals(rule.get("type")))
                  .as(name)
                  .isEqualTo(option.typeInfo().isBoolean());
              assertThat(
                      Json.list(rule, "enum").stream()
                          .map(c -> c.toString().replace('-', '_').toUpperCase(Locale.ROOT)))
                  .as(name)
                  .hasSameElementsAs(option.typeInfo().getEnumConstantNames());
            });
  }

  @Test
  void theConfigurationHasTheSchemasDefaultsAndOurVersion() throws IOException {
    String config = Files.readString(Checkout.root().resolve("nextflow.config"));
    declared(ParameterSchema.groups().keySet().toArray(String[]::new))
        .forEach(
            (name, rule) -> {
              if (rule.containsKey("default")) {
                assertThat(config)
                    .containsPattern("\n +" + name + " = '?" + rule.get("default") + "'?\n");
              }
            });
    String version =
        Files.readString(Checkout.root().resolve("pom.xml"))
            .replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
    assertThat(config).contains("version = '" + version + "'");
    for (String engine : List.of("docker", "podman")) {
      assertThat(Checkout.root().resolve("pipeline/conf/" + engine + ".config"))
          .content()
          .contains("warpline:" + version + "'");
    }
  }
}

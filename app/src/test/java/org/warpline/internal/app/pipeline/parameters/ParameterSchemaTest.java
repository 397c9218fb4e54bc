package org.warpline.internal.app.pipeline.parameters;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.testing.Checkout;

class ParameterSchemaTest {
  @Test
  void theSchemaInTheRepositoryIsCurrent() {
    assertThat(Checkout.root().resolve("nextflow_schema.json"))
        .as("run 'make schema'")
        .hasContent(ParameterSchema.text());
  }

  /** The configuration needs some before any of our code has run. */
  @Test
  void theConfigurationHasTheOptionsDefaults() throws IOException {
    Map<String, String> defaults = new HashMap<>();
    for (OptionGroup group : PipelineParameters.groups()) {
      for (Option<?> option : PipelineParameters.in(group)) {
        assertThat(defaults.put(option.key(), option.fallbackText().orElse("null")))
            .as(option.key())
            .isNull();
      }
    }
    String block = config().replaceFirst("(?s).*\\nparams \\{\\n(.*?)\\n}.*", "$1");

    assertThat(block.lines())
        .hasSizeGreaterThan(5)
        .allSatisfy(
            line -> {
              String[] sides = line.strip().replace("'", "").split(" = ", 2);
              assertThat(defaults).containsEntry(sides[0], sides[1]);
            });
  }

  @Test
  void theConfigurationHasOurVersion() throws IOException {
    String version =
        Files.readString(Checkout.root().resolve("pom.xml"))
            .replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
    assertThat(config()).contains("version = '" + version + "'");
  }

  private static String config() throws IOException {
    return Files.readString(Checkout.root().resolve("nextflow.config"));
  }
}

package org.warpline.internal.app.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.core.Json;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives the help and the shell completion of warpline run the content of nextflow_schema.json. */
final class ParameterSchema implements IModelTransformer {
  private static final List<List<String>> NEXTFLOW_OPTIONS =
      List.of(
          List.of("-profile", "NAME,...", "standard, test, slurm, docker, podman or apptainer."),
          List.of("-resume", "", "Keep what an earlier run from this folder has computed."),
          List.of("-stub", "", "Check the sheet and go through the steps, with empty results."),
          List.of("-params-file", "FILE", "The parameters as JSON or YAML."),
          List.of("-work-dir", "DIR", "Where tasks run. Default: work."),
          List.of("-c", "FILE", "Further Nextflow configuration."));

  /** The groups of parameters by name, each with a title and properties. */
  static Map<String, Map<String, Object>> groups() {
    try (InputStream in = ParameterSchema.class.getResourceAsStream("nextflow_schema.json")) {
      String text = new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
      return members(Json.parse(text), "$defs");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Map<String, Map<String, Object>> members(Map<String, Object> parent, String key) {
    Map<String, Object> all = Json.object(parent, key);
    Map<String, Map<String, Object>> members = new LinkedHashMap<>();
    all.keySet().forEach(name -> members.put(name, Json.object(all, name)));
    return members;
  }

  @Override
  public CommandSpec transform(CommandSpec command) {
    int order = 0;
    for (Map<String, Object> group : groups().values()) {
      ArgGroupSpec.Builder section = section(String.valueOf(group.get("title")), order++);
      for (var parameter : members(group, "properties").entrySet()) {
        if (!parameter.getKey().equals("help")) {
          section.addArg(option(parameter.getKey(), parameter.getValue()).order(order++).build());
        }
      }
      command.addArgGroup(section.build());
    }
    ArgGroupSpec.Builder section = section("Nextflow's own options, among others", order++);
    for (List<String> option : NEXTFLOW_OPTIONS) {
      Class<?> type = option.get(1).isEmpty() ? boolean.class : String.class;
      section.addArg(
          OptionSpec.builder(option.getFirst())
              .type(type)
              .paramLabel(option.get(1))
              .description(option.getLast())
              .order(order++)
              .build());
    }
    command.parser().posixClusteredShortOptionsAllowed(false).separator(" ");
    return command.addArgGroup(section.build());
  }

  private static ArgGroupSpec.Builder section(String title, int order) {
    return ArgGroupSpec.builder().validate(false).heading("%n" + title + ":%n").order(order);
  }

  private static OptionSpec.Builder option(String name, Map<String, Object> rule) {
    List<String> choices = Json.list(rule, "enum").stream().map(String::valueOf).toList();
    String description =
        rule.get("description")
            + (choices.isEmpty() ? "" : " One of " + String.join(", ", choices) + ".")
            + (rule.containsKey("default") ? " Default: " + rule.get("default") + "." : "");
    OptionSpec.Builder option =
        OptionSpec.builder("--" + name).description(description.replace("%", "%%"));
    if (rule.containsKey("format")) {
      return option.type(Path.class).paramLabel("PATH");
    }
    if (!choices.isEmpty()) {
      return option.type(String.class).paramLabel("NAME").completionCandidates(choices);
    }
    return switch (String.valueOf(rule.get("type"))) {
      case "boolean" -> option.type(boolean.class);
      case "integer", "number" -> option.type(String.class).paramLabel("N");
      default -> option.type(String.class).paramLabel("VALUE");
    };
  }
}

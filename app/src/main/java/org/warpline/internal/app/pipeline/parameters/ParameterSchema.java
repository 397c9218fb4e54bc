package org.warpline.internal.app.pipeline.parameters;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.ValueType;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;

/** The parameters as nextflow_schema.json, and as the help and completion of warpline run. */
public final class ParameterSchema implements IModelTransformer {
  private static final List<Option<?>> NEXTFLOW_OPTIONS =
      List.of(
          Option.of(
              "profile",
              ValueType.text("NAME,..."),
              "standard, test, slurm, docker, podman, apptainer, singularity or charliecloud."),
          Option.flag("resume", "Keep what an earlier run from this folder has computed."),
          Option.flag("stub", "Check the sheet and go through the steps, with empty results."),
          Option.of("params-file", ValueType.file("FILE"), "The parameters as JSON or YAML."),
          Option.of("work-dir", ValueType.path("DIR"), "Where tasks run. Default: work."),
          Option.of("c", ValueType.file("FILE"), "Further Nextflow configuration."));

  private record Group(
      String title,
      String type,
      @Json.OmitEmpty List<String> required,
      Map<String, JsonObject> properties) {}

  /** The text of nextflow_schema.json. */
  public static String text() {
    Map<String, Group> groups = new LinkedHashMap<>();
    for (OptionGroup group : PipelineParameters.groups()) {
      List<Option<?>> options = PipelineParameters.in(group);
      Map<String, JsonObject> properties = new LinkedHashMap<>();
      options.forEach(option -> properties.put(option.key(), property(option)));
      List<String> required =
          options.stream()
              .filter(option -> option.is(Option.Trait.REQUIRED))
              .map(Option::key)
              .toList();
      groups.put(
          group.title().toLowerCase(Locale.ROOT).replaceFirst(",.*", "").replace(' ', '_'),
          new Group(group.title(), "object", required, properties));
    }
    return Json.text(
        JsonObject.EMPTY
            .with("$schema", "https://json-schema.org/draft/2020-12/schema")
            .with("$comment", "Written by 'make schema' from the options' definitions.")
            .with("title", "Warpline pipeline parameters")
            .with(
                "description",
                "Large-deformation diffeomorphic registration of a cohort of 3D images")
            .with("type", "object")
            .with("$defs", groups)
            .with(
                "allOf",
                groups.keySet().stream().map(key -> Map.of("$ref", "#/$defs/" + key)).toList()));
  }

  /** A value in the JSON type that the schema gives its option. */
  static Object typed(Option<?> option, String text) {
    return jsonType(option).equals("string")
        ? text
        : Objects.requireNonNull(option.read(option.key(), text));
  }

  private static String jsonType(Option<?> option) {
    return switch (option.type().kind()) {
      case SWITCH -> "boolean";
      case INTEGER -> "integer";
      case NUMBER -> "number";
      case TEXT, LIST, FILE, FILES, PATH -> "string";
    };
  }

  private static JsonObject property(Option<?> option) {
    ValueType<?> type = option.type();
    JsonObject rule =
        JsonObject.EMPTY.with("type", jsonType(option)).with("description", option.help());
    if (type.kind() == ValueType.Kind.FILE) {
      rule = rule.with("format", "file-path");
    } else if (type.kind() == ValueType.Kind.PATH) {
      rule = rule.with("format", type.label().equals("DIR") ? "directory-path" : "path");
    }
    rule = type.choices().isEmpty() ? rule : rule.with("enum", type.choices());
    rule =
        Double.isInfinite(type.minimum())
            ? rule
            : rule.with("minimum", bound(type, type.minimum()));
    rule =
        Double.isInfinite(type.maximum())
            ? rule
            : rule.with("maximum", bound(type, type.maximum()));
    Optional<String> fallback = option.fallbackText();
    return fallback.isEmpty() ? rule : rule.with("default", typed(option, fallback.get()));
  }

  private static Number bound(ValueType<?> type, double value) {
    return type.kind() == ValueType.Kind.INTEGER ? (Number) (long) value : (Number) value;
  }

  @Override
  public CommandSpec transform(CommandSpec command) {
    command.parser().posixClusteredShortOptionsAllowed(false).separator(" ");
    for (OptionGroup group : PipelineParameters.groups()) {
      addSection(
          command, group.title(), PipelineParameters.in(group), option -> "--" + option.key());
    }
    addSection(
        command,
        "Nextflow's own options, among others",
        NEXTFLOW_OPTIONS,
        option -> "-" + option.name());
    return command;
  }

  private static void addSection(
      CommandSpec command,
      String title,
      List<Option<?>> options,
      Function<Option<?>, String> spelling) {
    int order = command.options().size();
    ArgGroupSpec.Builder section =
        ArgGroupSpec.builder().validate(false).heading("%n" + title + ":%n").order(order);
    for (Option<?> option : options) {
      if (!option.name().equals("help")) {
        section.addArg(
            Flags.flag(spelling.apply(option), option).required(false).order(order++).build());
      }
    }
    command.addArgGroup(section.build());
  }
}

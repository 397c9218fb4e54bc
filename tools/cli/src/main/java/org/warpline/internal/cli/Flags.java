package org.warpline.internal.cli;

import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.ValueType;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Mixes groups of options into a command. */
@Command
public final class Flags {
  private final List<Option<?>> options;
  private final List<OptionSpec> flags;

  public Flags(OptionGroup... groups) {
    options = OptionGroup.flags(groups);
    flags = options.stream().map(option -> flag(option.flag(), option).build()).toList();
  }

  /** An option as picocli parses it and shows it in the help and in shell completion. */
  public static OptionSpec.Builder flag(String spelling, Option<?> option) {
    ValueType<?> type = option.type();
    OptionSpec.Builder flag =
        OptionSpec.builder(spelling)
            .description(option.fullHelp().replace("%", "%%"))
            .paramLabel(type.label())
            .required(option.is(Option.Trait.REQUIRED))
            .converters(text -> option.read(spelling, text));
    if (!type.choices().isEmpty()) {
      flag.completionCandidates(type.choices());
    }
    return switch (type.kind()) {
      case SWITCH -> flag.type(boolean.class);
      case FILE, PATH -> flag.type(Path.class);
      case FILES -> flag.type(List.class).auxiliaryTypes(Path.class).converters(Path::of);
      case LIST -> flag.type(List.class).auxiliaryTypes(Object.class);
      case INTEGER, NUMBER, TEXT -> flag.type(Object.class);
    };
  }

  @Spec
  void addTo(CommandSpec mixin) {
    flags.forEach(mixin::addOption);
  }

  /** What the command line gave. */
  public OptionValues values() {
    OptionValues values = OptionValues.NONE;
    for (int i = 0; i < flags.size(); i++) {
      Option<?> option = options.get(i);
      for (String text : flags.get(i).originalStringValues()) {
        values = values.withText(option, option.flag(), text);
      }
    }
    return values;
  }
}

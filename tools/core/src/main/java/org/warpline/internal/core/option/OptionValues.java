package org.warpline.internal.core.option;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;

/** Values of options, from a command line, the API, the pipeline or a preset. It is immutable. */
public final class OptionValues {
  public static final OptionValues NONE = new OptionValues(Map.of());

  /** Each value has the type of its option. */
  private final Map<Option<?>, ?> values;

  private OptionValues(Map<Option<?>, ?> values) {
    this.values = values;
  }

  /** Reads arguments such as {@code --beta=0.1} and {@code --no-affine}. */
  public static OptionValues parse(List<String> arguments, OptionGroup... groups) {
    OptionValues read = NONE;
    for (String argument : arguments) {
      String[] parts = argument.split("=", 2);
      Option<?> option =
          OptionGroup.flags(groups).stream()
              .filter(known -> known.flag().equals(parts[0]))
              .findFirst()
              .orElseThrow(() -> Failure.badCall("Unknown option: '" + parts[0] + "'"));
      read = read.withText(option, option.flag(), parts.length > 1 ? parts[1] : "true");
    }
    return read;
  }

  /** Whether it was set, and does not merely have its fallback. */
  public boolean has(Option<?> option) {
    return values.containsKey(option);
  }

  @SuppressWarnings("unchecked") // with() takes only a T
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable(has(option) ? (T) values.get(option) : option.fallback());
  }

  /** The value of an option that is required, or has a fallback or a value in every preset. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow(() -> Failure.badCall(option.flag() + " is missing"));
  }

  public <T> OptionValues with(Option<T> option, T value) {
    return new OptionValues(Map.of(option, value)).over(this);
  }

  /** With a value as the user typed it, which is checked. A list grows by it. */
  @SuppressWarnings("unchecked") // two lists of one option make a list of that option
  public <T> OptionValues withText(Option<T> option, String spelling, String text) {
    T value = option.read(spelling, text);
    return values.get(option) instanceof List<?> before && value instanceof List<?> more
        ? with(option, (T) Stream.concat(before.stream(), more.stream()).toList())
        : with(option, value);
  }

  /** These values, and those of the base where there are none. */
  public OptionValues over(OptionValues base) {
    Map<Option<?>, Object> all = new HashMap<>(base.values);
    all.putAll(values);
    return new OptionValues(all);
  }

  /** The arguments that give another process the values that were set in these groups. */
  public List<String> arguments(OptionGroup... groups) {
    return OptionGroup.flags(groups).stream().filter(this::has).flatMap(this::arguments).toList();
  }

  /** The files that are read, by their keys. The second of one option is KEY_2. */
  public Map<String, Path> files(OptionGroup... groups) {
    Map<String, Path> files = new LinkedHashMap<>();
    for (Option<?> option : OptionGroup.flags(groups)) {
      if (option.namesFiles()) {
        List<String> names = texts(option);
        for (int i = 0; i < names.size(); i++) {
          files.put(option.key() + (i == 0 ? "" : "_" + (i + 1)), Path.of(names.get(i)));
        }
      }
    }
    return files;
  }

  /** What bears on the result, by key, as JSON values. Files count by their content, not here. */
  public JsonObject describe(OptionGroup... groups) {
    JsonObject described = JsonObject.EMPTY;
    for (Option<?> option : OptionGroup.without(Option.Trait.UNRECORDED, groups)) {
      Object value = find(option).orElse(null);
      if (value != null && !option.namesFiles()) {
        described =
            described.with(option.key(), isJson(value) ? value : String.join(",", texts(option)));
      }
    }
    return described;
  }

  /** The value as it would be typed, once for each time the flag is given. */
  public <T> List<String> texts(Option<T> option) {
    return find(option).map(option.type().texts()).orElse(List.of());
  }

  private Stream<String> arguments(Option<?> option) {
    boolean isOn = Boolean.TRUE.equals(values.get(option));
    return texts(option).stream().map(text -> isOn ? option.flag() : option.flag() + "=" + text);
  }

  private static boolean isJson(Object value) {
    return value instanceof List<?> list
        ? list.stream().allMatch(OptionValues::isJson)
        : value instanceof Number || value instanceof Boolean || value instanceof Enum<?>;
  }
}

package org.warpline.internal.core.option;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/**
 * The one definition of a setting.
 *
 * @param name the flag without its two hyphens
 * @param fallback its value if neither the user nor the preset gives one. A checkpoint from before
 *     the option existed counts as having this value, so new behaviour belongs in the presets
 */
public record Option<T>(
    String name, ValueType<T> type, String help, @Nullable T fallback, Set<Trait> traits) {
  /** How an option differs from the usual: a flag and a parameter that bears on the result. */
  public enum Trait {
    /** It changes no result, or only through a setting that is recorded. */
    UNRECORDED,
    /** The pipeline has no such parameter: it is a column of the sheet, or set for each task. */
    NOT_IN_PIPELINE,
    /** No flag sets it; only a preset or another option does. */
    INTERNAL,
    REQUIRED
  }

  public static <T> Option<T> of(String name, ValueType<T> type, String help, Trait... traits) {
    return new Option<>(name, type, help, null, Set.of(traits));
  }

  /** A switch, which is off unless it is given. */
  public static Option<Boolean> flag(String name, String help, Trait... traits) {
    return of(name, ValueType.SWITCH, help, traits).orElse(false);
  }

  public Option<T> orElse(T value) {
    return new Option<>(name, type, help, value, traits);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  boolean namesFiles() {
    return type.kind() == ValueType.Kind.FILE || type.kind() == ValueType.Kind.FILES;
  }

  public String flag() {
    return "--" + name;
  }

  /** Its name in JSON and as a parameter of the pipeline. */
  public String key() {
    return name.replace('-', '_');
  }

  /** The value of a text, or a failure that calls the option as the user spelt it. */
  public T read(String spelling, String text) {
    return type.reader()
        .apply(text)
        .orElseThrow(
            () ->
                Failure.badCall(spelling + " must be " + type.expected() + ", not '" + text + "'"));
  }

  /** The help with the choices and the default. */
  public String fullHelp() {
    return help
        + (type.choices().isEmpty() ? "" : " One of " + String.join(", ", type.choices()) + ".")
        + fallbackText().map(text -> " Default: " + text + ".").orElse("");
  }

  /** The fallback as it would be typed; empty for a switch, or if it is no value to give. */
  public Optional<String> fallbackText() {
    return Optional.ofNullable(fallback)
        .filter(_ -> type.kind() != ValueType.Kind.SWITCH)
        .flatMap(value -> type.texts().apply(value).stream().findFirst())
        .filter(text -> type.reader().apply(text).isPresent());
  }
}

package org.warpline.internal.core.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The values that an option takes.
 *
 * @param label what stands for the value in the help
 * @param expected the values in words, to follow "must be"
 * @param reader empty for a text that is no such value
 * @param texts what to give the flag, once for each, so that it is read as the value again
 * @param choices all values by name; empty if they cannot be listed
 * @param minimum of a number; negative infinity for none
 */
public record ValueType<T>(
    Kind kind,
    String label,
    String expected,
    Function<String, Optional<T>> reader,
    Function<T, List<String>> texts,
    List<String> choices,
    double minimum,
    double maximum) {
  /** What help, completion and the pipeline's schema need to know of a type. */
  public enum Kind {
    SWITCH,
    INTEGER,
    NUMBER,
    TEXT,
    /** Values between commas. The flag may be repeated. */
    LIST,
    /** A file that is read, so the result names it with its checksum. */
    FILE,
    /** Files that are read, one each time the flag is given. */
    FILES,
    /** Any other path, such as a folder to write. */
    PATH
  }

  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  public static final ValueType<Boolean> SWITCH =
      unbounded(
          Kind.SWITCH, "", "true or false", choice(List.of(true, false), String::valueOf).reader);

  /** A type of its own. A reader may also throw IllegalArgumentException. */
  public static <T> ValueType<T> text(
      String label, String expected, Function<String, Optional<T>> reader) {
    return unbounded(Kind.TEXT, label, expected, reader);
  }

  public static ValueType<String> text(String label) {
    return text(label, "text", Optional::of);
  }

  public static ValueType<Path> file(String label) {
    return unbounded(Kind.FILE, label, "a file's name", text -> Optional.of(Path.of(text)));
  }

  public static ValueType<List<Path>> files(String label) {
    return unbounded(
            Kind.FILES, label, "a file's name", text -> Optional.of(List.of(Path.of(text))))
        .writtenBy(files -> files.stream().map(Path::toString).toList());
  }

  public static ValueType<Path> path(String label) {
    return unbounded(Kind.PATH, label, "a path", text -> Optional.of(Path.of(text)));
  }

  /** A finite number; a bound may be infinite. */
  public static ValueType<Double> number(String label, double minimum, double maximum) {
    return bounded(Kind.NUMBER, label, Double::valueOf, minimum, maximum);
  }

  /** The largest int stands for no upper bound. */
  public static ValueType<Integer> integer(String label, int minimum, int maximum) {
    double upper = maximum == Integer.MAX_VALUE ? UNBOUNDED : maximum;
    return bounded(Kind.INTEGER, label, Integer::valueOf, minimum, upper);
  }

  /** The least long stands for no bound. */
  public static ValueType<Long> longInteger(String label, long minimum) {
    double lower = minimum == Long.MIN_VALUE ? -UNBOUNDED : (double) minimum;
    return bounded(Kind.INTEGER, label, Long::valueOf, lower, UNBOUNDED);
  }

  /** GAUSS_NEWTON is typed as gauss-newton. */
  public static <E extends Enum<E>> ValueType<E> choice(E[] values) {
    return choice(List.of(values), one -> one.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  /** One of some values, by a name in which case, hyphens and underscores do not count. */
  public static <T> ValueType<T> choice(List<T> values, Function<T, String> name) {
    List<String> names = values.stream().map(name).toList();
    return new ValueType<>(
        Kind.TEXT,
        "NAME",
        "one of " + String.join(", ", names),
        text -> values.stream().filter(one -> bare(name.apply(one)).equals(bare(text))).findFirst(),
        value -> List.of(name.apply(value)),
        names,
        -UNBOUNDED,
        UNBOUNDED);
  }

  /** Values of this type between commas. */
  public ValueType<List<T>> list() {
    Function<String, Optional<List<T>>> all =
        text -> {
          List<Optional<T>> read = Stream.of(text.split(",")).map(reader).toList();
          return read.isEmpty() || read.contains(Optional.<T>empty())
              ? Optional.empty()
              : Optional.of(read.stream().map(Optional::orElseThrow).toList());
        };
    return unbounded(
            Kind.LIST,
            label + "[," + label + "...]",
            "values between commas, each " + expected,
            all)
        .writtenBy(
            values ->
                values.stream()
                    .flatMap(one -> texts.apply(one).stream())
                    .reduce((a, b) -> a + "," + b)
                    .stream()
                    .toList());
  }

  /** For values whose toString is not what a user types. */
  public ValueType<T> writtenBy(Function<T, List<String>> writer) {
    return new ValueType<>(kind, label, expected, reader, writer, choices, minimum, maximum);
  }

  /** With a hint at the end of the message for a wrong value. */
  public ValueType<T> hinting(String hint) {
    return new ValueType<>(
        kind, label, expected + " (" + hint + ")", reader, texts, choices, minimum, maximum);
  }

  private static <T> ValueType<T> unbounded(
      Kind kind, String label, String expected, Function<String, Optional<T>> reader) {
    return of(kind, label, expected, reader, -UNBOUNDED, UNBOUNDED);
  }

  private static <N extends Number> ValueType<N> bounded(
      Kind kind, String label, Function<String, N> parser, double minimum, double maximum) {
    String range =
        maximum < UNBOUNDED
            ? " from " + plain(minimum) + " to " + plain(maximum)
            : minimum > -UNBOUNDED ? " of at least " + plain(minimum) : "";
    return of(
        kind,
        label,
        (kind == Kind.INTEGER ? "a whole number" : "a number") + range,
        text ->
            Optional.of(parser.apply(text.strip()))
                .filter(n -> Double.isFinite(n.doubleValue()))
                .filter(n -> n.doubleValue() >= minimum && n.doubleValue() <= maximum),
        minimum,
        maximum);
  }

  private static <T> ValueType<T> of(
      Kind kind,
      String label,
      String expected,
      Function<String, Optional<T>> reader,
      double minimum,
      double maximum) {
    Function<String, Optional<T>> guarded =
        text -> {
          try {
            return reader.apply(text);
          } catch (IllegalArgumentException unreadable) {
            return Optional.empty();
          }
        };
    return new ValueType<>(
        kind,
        label,
        expected,
        guarded,
        value -> List.of(value.toString()),
        List.of(),
        minimum,
        maximum);
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
  }

  private static String plain(double value) {
    return Double.toString(value).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
  }
}

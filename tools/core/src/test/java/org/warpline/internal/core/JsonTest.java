package org.warpline.internal.core;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  private record Range(double detMin, double detMax) {}

  private record Sample(
      String id,
      @Json.Key("n") int count,
      @Json.Inline @Nullable Range range,
      @Nullable Path maskFile,
      @Json.OmitEmpty List<Range> moreRanges,
      Map<Preset, Long> steps,
      JsonObject settings) {}

  private static final String LEAST = "\"id\": \"a\", \"steps\": {}, \"settings\": {}";

  @Test
  void aRecordHasSnakeCaseKeysInItsOrderAndComesBack() {
    Range range = new Range(0.5, Double.NaN);
    JsonObject settings = JsonObject.EMPTY.with("order", 2).with("weights", new double[] {1.5});
    Sample sample =
        new Sample("a", 3, range, Path.of("m"), List.of(range), Map.of(Preset.FAST, 4L), settings);
    assertThat(Json.text(sample).replaceAll("[\\s\"]", ""))
        .isEqualTo(
            "{id:a,n:3,det_min:0.5,det_max:null,mask_file:m,more_ranges:[{det_min:0.5,"
                + "det_max:null}],steps:{fast:4},settings:{order:2,weights:[1.5]}}");
    assertThat(Json.parse(Json.text(sample), Sample.class)).isEqualTo(sample);
  }

  @Test
  void optionalKeysMayBeMissingAndUnknownOnesAreIgnored() {
    Sample sample = Json.parse("{" + LEAST + ", \"n\": 1, \"later\": [1]}", Sample.class);
    assertThat(sample)
        .isEqualTo(new Sample("a", 1, null, null, List.of(), Map.of(), JsonObject.EMPTY));
    assertThat(JsonObject.of(sample).keys()).containsExactly("id", "n", "steps", "settings");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "m": 1                                | "n" is missing
          "n": null                             | "n" cannot be null
          "n": 1.5                              | "n" cannot be 1.5
          "n": 1, "det_min": 1                  | "det_max" is missing
          "n": 1, "more_ranges": [{"det_max":1}] | "more_ranges.det_min" is missing
          """)
  void aMissingOrWrongKeyIsNamedWithItsFile(String members, String problem, @TempDir Path dir)
      throws IOException {
    Path file = Files.writeString(dir.resolve("a.json"), "{" + LEAST + ", " + members + "}");
    assertThatThrownBy(() -> Json.read(file, Sample.class))
        .isInstanceOf(Failure.class)
        .hasMessage(file + ": the key " + problem);
  }

  @Test
  void anUntypedObjectIsAsStrict() {
    JsonObject json = Json.parse("{\"a\": {\"b\": [1, 2], \"c\": 3}}", JsonObject.class);
    assertThat(json.number("a", "c")).isEqualTo(3);
    assertThat(json.list(Integer.class, "a", "b")).containsExactly(1, 2);
    assertThat(json.has("a", "d")).isFalse();
    assertThatThrownBy(() -> json.object("a").number("d")).hasMessageContaining("\"a.d\"");
  }

  @Property(tries = 200, seed = "1")
  void valuesSurviveExactly(@ForAll String text, @ForAll long whole, @ForAll double real) {
    Map<String, ?> value = Map.of(text, List.of(text, whole, Map.of("x", real / 3), true));
    assertThat(JsonObject.parse(Json.text(value)).toMap()).isEqualTo(value);
  }

  @Test
  void whatJsonLacksIsWrittenInItsTerms() {
    Map<String, ?> value =
        Map.of("a", Double.NaN, "b", new float[] {0.1f, 1 / 0f}, "c", Preset.FAST);
    assertThat(Json.text(new TreeMap<>(value)))
        .isEqualTo("{\n  \"a\": null,\n  \"b\": [ 0.1, null ],\n  \"c\": \"fast\"\n}\n");
  }

  @Test
  void aFileSavedOnWindowsIsRead(@TempDir Path dir) throws IOException {
    Map<String, ?> expected = Map.of("é", 1L);
    assertThat(JsonObject.read(Files.writeString(dir.resolve("a"), "\uFEFF{\"é\": 1}\r\n")).toMap())
        .isEqualTo(expected);
    assertThat(JsonObject.read(Files.writeString(dir.resolve("b"), "{\"é\": 1}", UTF_16)).toMap())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[1]", "{\"a\": [1,", "{\"a\":", "{} {}", "{\"a\": 1,5}"})
  void aBrokenFileIsNamed(String text, @TempDir Path dir) throws IOException {
    Path file = Files.writeString(dir.resolve("metrics.json"), text);
    assertThatThrownBy(() -> JsonObject.read(file))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith(file + ": not valid JSON");
  }
}

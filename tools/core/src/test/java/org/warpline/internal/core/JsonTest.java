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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @Property(tries = 200, seed = "1")
  void valuesSurviveExactly(@ForAll String text, @ForAll long whole, @ForAll double real) {
    Map<String, Object> value = Map.of(text, List.of(text, whole, Map.of("x", real / 3), true));
    assertThat(Json.parse(Json.text(value))).isEqualTo(value);
  }

  @Test
  void whatJsonLacksIsWrittenInItsTerms() {
    Map<String, Object> value =
        Map.of("a", Double.NaN, "b", new float[] {0.1f, 1 / 0f}, "c", Preset.FAST);
    assertThat(Json.text(new TreeMap<>(value)))
        .isEqualTo("{\n  \"a\": null,\n  \"b\": [ 0.1, null ],\n  \"c\": \"fast\"\n}\n");
  }

  @Test
  void aFileSavedOnWindowsIsRead(@TempDir Path dir) throws IOException {
    Map<String, Object> expected = Map.of("é", 1L);
    assertThat(Json.read(Files.writeString(dir.resolve("a"), "\uFEFF{\"é\": 1}\r\n")))
        .isEqualTo(expected);
    assertThat(Json.read(Files.writeString(dir.resolve("b"), "{\"é\": 1}", UTF_16)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[1]", "{\"a\": [1,", "{\"a\":", "{} {}", "{\"a\": 1,5}"})
  void aBrokenFileIsNamed(String text, @TempDir Path dir) throws IOException {
    Path file = Files.writeString(dir.resolve("metrics.json"), text);
    assertThatThrownBy(() -> Json.read(file))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith(file + ": not valid JSON");
  }
}

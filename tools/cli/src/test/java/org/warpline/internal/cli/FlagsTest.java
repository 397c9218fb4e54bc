package org.warpline.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.option.Option;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.ValueType;

class FlagsTest {
  private static final OptionGroup GROUP = new OptionGroup("Probe");
  private static final Option<Double> WEIGHT =
      GROUP.add(Option.of("the-weight", ValueType.number("W", 0, 2), "100% of it.").orElse(0.5));
  private static final Option<Boolean> SWITCH = GROUP.add(Option.flag("switch", "On."));
  private static final Option<List<Integer>> STEPS =
      GROUP.add("steps", ValueType.integer("N", -9, 9).list(), "Some.");
  private static final Option<List<Path>> SCANS =
      GROUP.add("scan", ValueType.files("IMAGE"), "Each.");
  private static final Option<Preset> SPEED =
      GROUP.add("speed", ValueType.choice(Preset.values()), "Which.", Option.Trait.UNRECORDED);

  private static OptionValues parse(String... arguments) {
    Flags flags = new Flags(GROUP);
    Commands.parser(flags).parseArgs(arguments);
    return flags.values();
  }

  @Test
  void valuesReachAnotherProcessAndTheRecord() {
    OptionValues given =
        parse(
            "--steps",
            "-1,2",
            "--scan=a,b.nii",
            "--switch",
            "--steps=3",
            "--scan",
            "c=d",
            "--speed=FAST");

    assertThat(given.get(STEPS)).containsExactly(-1, 2, 3);
    assertThat(given.get(SPEED)).isEqualTo(Preset.FAST);
    assertThat(given.get(WEIGHT)).isEqualTo(0.5);
    assertThat(given.arguments(GROUP))
        .containsExactly(
            "--switch", "--steps=-1,2,3", "--scan=a,b.nii", "--scan=c=d", "--speed=fast");
    assertThat(OptionValues.parse(given.arguments(GROUP), GROUP).get(SCANS))
        .isEqualTo(given.get(SCANS));
    assertThat(given.files(GROUP)).containsOnlyKeys("scan", "scan_2");
    assertThat(given.describe(GROUP).keys()).containsExactly("the_weight", "switch", "steps");
  }

  @Test
  void aSwitchTakesTrueAndFalse() {
    assertThat(parse("--switch=true").get(SWITCH)).isTrue();
    assertThat(parse("--switch=false").get(SWITCH)).isFalse();
    assertThat(parse("--switch", "--the-weight=1").get(SWITCH)).isTrue();
    assertThat(parse().get(SWITCH)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "2.01", "NaN", "Infinity", "1,5", "", "one"})
  void aWrongValueIsRefusedWithTheRange(String text) {
    String message = "--the-weight must be a number from 0 to 2, not '" + text + "'";
    assertThatThrownBy(() -> parse("--the-weight=" + text)).hasMessageContaining(message);
    assertThatThrownBy(() -> OptionValues.parse(List.of("--the-weight=" + text), GROUP))
        .hasMessage(message);
  }

  @Test
  void theHelpHasChoicesAndDefaults() {
    assertThat(Commands.parser(new Flags(GROUP)).getUsageMessage())
        .contains("--the-weight=W", "100% of it. Default: 0.5.", "One of fast, default");
  }
}

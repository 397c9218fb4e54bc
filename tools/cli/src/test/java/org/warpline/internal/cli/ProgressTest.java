package org.warpline.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Progress;

class ProgressTest {
  private static final String ERASE = "\r\033[K";

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final PrintStream err = new PrintStream(bytes, true, UTF_8);
  private long nanos;

  @Test
  void theBarFitsTheTerminalNeverGoesBackAndLeavesNoTrace() {
    Progress bar = new ProgressBar(err, 50, () -> nanos);
    nanos = 65_000_000_000L;
    bar.part(0.25, 0.75).update(0.5, "a very long account of the work");
    bar.update(0.1, "short");
    bar.update(1, "done");
    assertThat(bytes.toString(UTF_8))
        .isEqualTo(
            (ERASE + "[############------------]  50% 1:05 a very long ")
                + (ERASE + "[############------------]  50% 1:05 short")
                + ERASE);
  }

  @Test
  void aLogGetsAtMostALineASecond() {
    Progress log = new ProgressLog(err, ProgressLog.Detail.NOW_AND_THEN, () -> nanos);
    for (int step = 1; step <= 300; step++) {
      nanos += 10_000_000;
      log.update(step / 400.0, "step " + step);
    }
    assertThat(bytes.toString(UTF_8).lines())
        .containsExactly(
            " 25%    1.00 s  step 100", " 50%    2.00 s  step 200", " 75%    3.00 s  step 300");
  }

  @Test
  void aQuietRunStillWarns() {
    Progress log = new ProgressLog(err, ProgressLog.Detail.WARNINGS, () -> nanos);
    nanos = 100_000_000_000L;
    log.update(0.5, "solving");
    log.warn("odd header");
    assertThat(bytes.toString(UTF_8)).isEqualTo("warning: odd header\n");
  }
}

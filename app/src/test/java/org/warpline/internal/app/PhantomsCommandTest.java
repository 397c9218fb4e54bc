package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.cli.Commands;

class PhantomsCommandTest {
  @TempDir Path folder;

  private final StringWriter err = new StringWriter();

  @Test
  void aSmallerStudyReplacesALargerOneWhole() throws IOException {
    assertThat(phantoms(3)).isZero();
    assertThat(folder.resolve("sub-03.nii.gz")).exists();
    assertThat(phantoms(2)).isZero();
    assertThat(folder.resolve("sub-03.nii.gz")).doesNotExist();
    assertThat(Files.readAllLines(folder.resolve("samples.csv"))).hasSize(3);
  }

  @Test
  void aRealScanOfTheSameNameIsKept() throws IOException {
    Path scan = Files.writeString(folder.resolve("sub-01.nii.gz"), "precious");
    assertThat(phantoms(1)).isEqualTo(2);
    assertThat(err.toString()).contains("sub-01.nii.gz", "would be overwritten");
    assertThat(scan).hasContent("precious");
  }

  @Test
  void anEmptyStudyIsRefused() {
    assertThat(phantoms(0)).isEqualTo(2);
    assertThat(err.toString()).contains("--count must be from 1");
  }

  private int phantoms(int count) {
    return Commands.run(
        Commands.parser(new PhantomsCommand()).setErr(new PrintWriter(err)),
        "--out=" + folder,
        "--size=16",
        "--count=" + count,
        "--quiet");
  }
}

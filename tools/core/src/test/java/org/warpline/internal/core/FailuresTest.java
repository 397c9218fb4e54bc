package org.warpline.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  private static final Path SCAN = Path.of("scan.nii");
  private static final String BLAME = "a fault of the machine";

  @Test
  void aFaultOfTheMachineSaysSoOnceAndKeepsItsCode() {
    for (Throwable thrown :
        List.of(
            Failures.cannotRead(
                SCAN, new FileSystemException("scan.nii", null, "Stale file handle")),
            Failures.cannotWrite(SCAN, new IOException("Disk quota exceeded")),
            new UncheckedIOException(new FileNotFoundException("scan.nii (Input/output error)")),
            new InternalError("a fault occurred in an unsafe memory access operation"))) {
      Failure failure = Failures.explain(Failures.explain(thrown));

      assertThat(failure.getMessage()).containsOnlyOnce(BLAME);
      assertThat(failure.exitCode()).isEqualTo(2);
    }
  }

  @Test
  void aFaultOfTheInputDoesNot() {
    for (IOException cause :
        List.of(
            new NoSuchFileException("Stale file handle"),
            new AccessDeniedException("a"),
            new EOFException(),
            new ZipException("invalid block type"))) {
      assertThat(Failures.explain(Failures.cannotRead(SCAN, cause)).getMessage())
          .doesNotContain(BLAME);
    }
  }
}

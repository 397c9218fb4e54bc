package org.warpline.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProvenanceTest {
  /** The long test vector of FIPS 180-2, which spans many of our blocks. */
  @Test
  void theChecksumIsSha256(@TempDir Path dir) throws IOException {
    Path file = Files.writeString(dir.resolve("a"), "a".repeat(1_000_000));
    assertThat(Provenance.sha256(file))
        .isEqualTo("cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  }
}

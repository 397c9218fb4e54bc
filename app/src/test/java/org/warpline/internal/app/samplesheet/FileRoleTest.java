package org.warpline.internal.app.samplesheet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.warpline.internal.formats.table.TraitRules;

class FileRoleTest {
  @Test
  void noColumnOfFilesIsTakenForACovariate() {
    assertThat(Stream.of(FileRole.values()).map(FileRole::column))
        .containsExactlyElementsOf(TraitRules.FILE_COLUMNS);
  }
}

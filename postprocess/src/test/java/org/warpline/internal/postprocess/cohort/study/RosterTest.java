package org.warpline.internal.postprocess.cohort.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.postprocess.cohort.model.Variable;

class RosterTest {
  @TempDir Path folder;

  @Test
  void readsTheSamplesheetAsThePipelineDoes() throws IOException {
    Path sheet =
        Files.writeString(
            folder.resolve("samples.csv"),
            """
        sample,participant_id,image_2,flair,group,age,sex
        a,1,x,a.nii,control,61,F
        b,2,y,b.nii,Control,-,f
        c,3,z,c.nii,n/a,63,m
        """);
    Path manifest = Files.writeString(folder.resolve("manifest.csv"), "sample,summary\n");
    Roster roster = Roster.read(sheet, manifest, null);
    assertThat(roster.variables(roster.members()))
        .containsExactly(
            new Variable("group", List.of("control", "control", "")),
            new Variable("age", List.of("61", "", "63")),
            new Variable("sex", List.of("f", "f", "m")));
  }
}

package org.warpline.internal.formats.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelNamesTest {
  @TempDir Path folder;

  private LabelNames read(String text) throws IOException {
    return LabelNames.read(Files.writeString(folder.resolve("names.txt"), text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#No. Label Name:   R G B A\n\n10  Left-Thalamus   0 118 14  0\n1002\tarea 51\t125 100 160 0 # old\n",
        "# IDX -R- -G- -B- -A-- VIS MSH LABEL\n  10  255 0 0  1 1 1  \"Left-Thalamus\"\n1002 0 9 0 0.5 1 0 \"area 51\"",
        "index\tname\tabbreviation\n10\tLeft-Thalamus\tTh\n1002\tarea 51\tn/a\n3\tn/a\tn/a\n",
        "\uFEFFAtlas 2\r\nName;Label\r\n\"Left-Thalamus\";10,0\r\narea 51;1002\r\n",
        "ID,Label,colour\n10,Left-Thalamus,red\n1002,area 51,blue\n",
        "10,Left-Thalamus,red\n1002,\"area 51\"\n",
        "color\tindex\tname\n#ff0000\t1.000e+01\tLeft-Thalamus\n# a remark\n#00ff00\t1002\tarea 51\n",
        "10 Left-Thalamus\n1002 area 51\n"
      })
  void everyFormatGivesTheSameNames(String text) throws IOException {
    LabelNames names = read(text);
    assertThat(names.byLabel()).isEqualTo(Map.of(10L, "Left-Thalamus", 1002L, "area 51"));
    assertThat(names.title(3)).isEqualTo("label 3");
  }

  @Test
  void aBadFileNamesItsLine() {
    assertThatThrownBy(() -> read("1 one\n1 uno\n"))
        .hasMessageContaining("line 2: label 1 is 'uno', but earlier 'one'");
    assertThatThrownBy(() -> read("index,name\n1.5,one\n"))
        .hasMessageContaining("row 2: the label '1.5'");
    assertThatThrownBy(() -> read("index;name\n1.000;one\n"))
        .hasMessageContaining("the label '1.000'");
    assertThatThrownBy(() -> read("a,b\n1,one\n")).hasMessageContaining("line 1: is not a label");
    assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("names no label");
  }
}

package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NextflowJavaTest {
  @TempDir Path folder;

  private Path jdk(String version) throws IOException {
    Path home = folder.resolve("jdk-" + version);
    Files.createSymbolicLink(
        Files.createDirectories(home.resolve("bin")).resolve("java"), Path.of("/bin/true"));
    Files.writeString(
        home.resolve("release"), "IMPLEMENTOR=\"x\"\nJAVA_VERSION=\"" + version + "\"\n");
    return home;
  }

  @Test
  void aJavaWhoseClassesGroovyCannotReadIsPassedOver() throws IOException {
    List<Path> unfit = List.of(jdk("26-ea"), jdk("1.8.0_402"), folder.resolve("none"));
    Path fit = jdk("21.0.4");

    assertThat(NextflowJava.firstOf(Stream.concat(unfit.stream(), Stream.of(fit)).toList()))
        .isEqualTo(new NextflowJava(fit, 21));
    assertThatThrownBy(() -> NextflowJava.firstOf(unfit))
        .hasMessageContainingAll("17 to 25", "NXF_JAVA_HOME");
  }
}

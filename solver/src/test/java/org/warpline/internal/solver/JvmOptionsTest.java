package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.warpline.internal.testing.Checkout;

/** The JVM ignores a compile command whose method is gone, and a kernel then runs far slower. */
class JvmOptionsTest {
  private static final Pattern COMMAND =
      Pattern.compile("-XX:CompileCommand=\\w+,([\\w.$]+)::([\\w*]+)(,.*)?");

  static List<String> compileCommands() throws IOException {
    return Files.readAllLines(Checkout.root().resolve("libexec/jvm.options")).stream()
        .filter(line -> line.startsWith("-XX:CompileCommand=") && !line.endsWith("=quiet"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("compileCommands")
  void everyCompileCommandNamesAMethodThatExists(String line) throws ClassNotFoundException {
    Matcher command = COMMAND.matcher(line);
    assertThat(command.matches()).as(line).isTrue();
    Class<?> type = Class.forName(command.group(1), false, getClass().getClassLoader());

    assertThat(type.getDeclaredMethods())
        .extracting(Executable::getName)
        .as(line)
        .anyMatch(name -> name.matches(command.group(2).replace("*", ".*")));
  }
}

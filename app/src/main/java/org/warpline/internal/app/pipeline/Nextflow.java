package org.warpline.internal.app.pipeline;

import java.io.Console;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Installation;

/**
 * The pinned Nextflow, in a JVM of its own: its libraries and ours differ in version.
 *
 * @param toolFolders where tasks look for commands before the user's PATH
 */
record Nextflow(Path jars, List<Path> toolFolders) {
  /** Nextflow reflects on these, to serialise its cache and to add file systems. */
  private static final List<String> OPENED =
      List.of(
          "java.lang",
          "java.io",
          "java.nio",
          "java.net",
          "java.util",
          "java.util.regex",
          "java.util.concurrent.locks",
          "java.util.concurrent.atomic",
          "java.nio.file.spi",
          "sun.nio.ch",
          "sun.nio.fs",
          "sun.net.www.protocol.http",
          "sun.net.www.protocol.https",
          "sun.net.www.protocol.ftp",
          "sun.net.www.protocol.file",
          "jdk.internal.misc",
          "jdk.internal.vm");

  /** The head mostly waits, so it leaves compiler threads and memory to the tasks. */
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-Xms128m",
          "-Djava.awt.headless=true",
          "-Duser.language=en",
          "-Duser.country=US",
          "--enable-native-access=ALL-UNNAMED");

  static Nextflow installed(Path... toolFolders) {
    return new Nextflow(Installation.lib().resolveSibling("nextflow"), List.of(toolFolders));
  }

  /** Turns this process into a Nextflow command such as run or clean. It does not return. */
  @SuppressWarnings("SystemConsoleNull") // since JDK 25 it is null again without a terminal
  void execute(List<String> arguments, Map<String, String> forcedVariables) {
    if (!Files.isDirectory(jars)) {
      throw Failure.badFile(jars, "Nextflow is not here. In a checkout, run 'make build'.");
    }
    Console console = System.console();
    Map<String, String> variables = new HashMap<>();
    variables.put("NXF_OFFLINE", "true");
    variables.put("NXF_DISABLE_CHECK_LATEST", "true");
    variables.put("NXF_ANSI_LOG", String.valueOf(console != null && console.isTerminal()));
    variables.keySet().removeAll(System.getenv().keySet());
    variables.putAll(forcedVariables);
    StringBuilder path = new StringBuilder();
    toolFolders.forEach(folder -> path.append(folder).append(File.pathSeparator));
    variables.put("PATH", path + System.getenv().getOrDefault("PATH", "/usr/bin:/bin"));
    throw Exec.replaceBy(command(arguments), variables);
  }

  private List<String> command(List<String> arguments) {
    List<String> command = new ArrayList<>();
    NextflowJava java = NextflowJava.find();
    command.add(java.program().toString());
    command.addAll(JVM_OPTIONS);
    if (java.version() >= 23) {
      command.add("--sun-misc-unsafe-memory-access=allow");
    }
    OPENED.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    String own = System.getenv().getOrDefault("NXF_OPTS", "").strip();
    if (!own.isEmpty()) {
      command.addAll(List.of(own.split("\\s+")));
    }
    command.addAll(List.of("-cp", jars + File.separator + "*", "nextflow.cli.Launcher"));
    command.addAll(arguments);
    return command;
  }
}

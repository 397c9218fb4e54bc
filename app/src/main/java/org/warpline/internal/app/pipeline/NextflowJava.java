package org.warpline.internal.app.pipeline;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;

/**
 * The Java that runs Nextflow. Its Groovy reads the JDK's class files, and only up to a version.
 */
record NextflowJava(Path home, int version) {
  private static final int OLDEST = 17;

  /** That of the Groovy in app/nextflow/pom.xml. */
  private static final int NEWEST = 25;

  /** NXF_JAVA_HOME, our own Java, or another that is installed beside it or in the usual folder. */
  static NextflowJava find() {
    Path own = Path.of(System.getProperty("java.home"));
    List<Path> homes = new ArrayList<>();
    Optional.ofNullable(System.getenv("NXF_JAVA_HOME")).map(Path::of).ifPresent(homes::add);
    homes.add(own);
    for (Path folder : List.of(own.resolve(".."), Path.of("/usr/lib/jvm"))) {
      Stream.ofNullable(folder.toFile().listFiles())
          .flatMap(Stream::of)
          .map(File::toPath)
          .sorted(Comparator.reverseOrder())
          .forEach(homes::add);
    }
    return firstOf(homes);
  }

  static NextflowJava firstOf(List<Path> homes) {
    return homes.stream()
        .map(home -> new NextflowJava(home, versionOf(home)))
        .filter(
            java ->
                java.version >= OLDEST
                    && java.version <= NEWEST
                    && Files.isExecutable(java.program()))
        .findFirst()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "Nextflow runs on Java "
                        + OLDEST
                        + " to "
                        + NEWEST
                        + ", and none was found. Set NXF_JAVA_HOME to one; the tasks keep their own."));
  }

  Path program() {
    return home.resolve("bin/java");
  }

  /** 0 for a folder that holds no Java. */
  private static int versionOf(Path home) {
    try {
      Matcher version =
          Pattern.compile("(?m)^JAVA_VERSION=\"(\\d{1,3})")
              .matcher(Files.readString(home.resolve("release")));
      return version.find() ? Integer.parseInt(version.group(1)) : 0;
    } catch (IOException noJava) {
      return 0;
    }
  }
}

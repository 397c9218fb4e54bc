package org.warpline.internal.ranks;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Failure;

/** Finds MPJ Express, which is not on Maven Central and so not on the class path. */
public final class MpjJar {
  public static final String HOW_TO_GET =
      "install the package libmpj-java, or unpack MPJ Express 0.44 and set MPJ_HOME to its folder";

  private MpjJar() {}

  /** The first of: $MPJ_HOME's jar, the one that the build fetched, and Debian's. */
  public static Optional<Path> find() {
    List<Path> candidates = new ArrayList<>();
    String home = System.getenv("MPJ_HOME");
    if (home != null && !home.isEmpty()) {
      candidates.add(Path.of(home, "lib", "mpj.jar"));
    }
    ownJar().ifPresent(jar -> candidates.add(jar.resolveSibling("mpj").resolve("mpj.jar")));
    candidates.add(Path.of("/usr/share/java/mpj.jar"));
    return candidates.stream().filter(Files::isRegularFile).findFirst();
  }

  public static Path require() {
    return find()
        .orElseThrow(
            () ->
                Failure.badCall(
                    "several ranks need MPJ Express, and its mpj.jar was not found; "
                        + HOW_TO_GET));
  }

  private static Optional<Path> ownJar() {
    CodeSource source = MpjJar.class.getProtectionDomain().getCodeSource();
    if (source == null || !source.getLocation().getProtocol().equals("file")) {
      return Optional.empty();
    }
    try {
      return Optional.of(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException notAPath) {
      return Optional.empty();
    }
  }
}

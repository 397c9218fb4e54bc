package org.warpline.internal.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside. If it is missing the test is skipped, or fails with CI=true. */
public final class Require {
  private Require() {}

  public static void that(boolean isThere, String what) {
    if (!isThere) {
      throw missing(what);
    }
  }

  /** A program on the PATH or in an sbin folder. */
  public static Path tool(String name) {
    String search = Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/sbin:/sbin";
    for (String folder : search.split(File.pathSeparator, -1)) {
      Path program = Path.of(folder, name).toAbsolutePath();
      if (Files.isRegularFile(program) && Files.isExecutable(program)) {
        return program;
      }
    }
    throw missing("the program " + name);
  }

  /** A Python that has these modules. The system's comes first, since apt installs for it. */
  public static Path python(String... modules) {
    String imports = "import sys" + (modules.length == 0 ? "" : ", " + String.join(", ", modules));
    Path system = Path.of("/usr/bin/python3");
    if (Files.isExecutable(system) && Program.of(system, "-c", imports).run().exitCode() == 0) {
      return system;
    }
    Path other = tool("python3");
    that(Program.of(other, "-c", imports).run().exitCode() == 0, "Python with " + List.of(modules));
    return other;
  }

  /** A file or folder, such as one that a Debian package installs. */
  public static Path file(Path path) {
    that(Files.exists(path), path.toString());
    return path;
  }

  /** Data that is not ours to ship: "data/" stands for WARPLINE_DATA, by default ../shared/data. */
  public static Path shared(String relative) {
    String chosen = System.getenv("WARPLINE_DATA");
    Path data = Checkout.root().resolve(chosen != null ? chosen : "../shared/data").normalize();
    return file(data.resolve(Path.of("data").relativize(Path.of(relative))));
  }

  /** The rights to mount file systems, make namespaces and act as another user. */
  public static void root() {
    that(isRoot(), "root's rights");
  }

  public static boolean isRoot() {
    return "root".equals(System.getProperty("user.name"));
  }

  /** Root in a container often may not. */
  public static boolean canMount() {
    return Program.of("sh", "-c", "unshare --mount mount -t tmpfs none /tmp").run().exitCode() == 0;
  }

  private static AssertionError missing(String what) {
    if ("true".equals(System.getenv("CI"))) {
      return Assertions.fail("CI must have " + what);
    }
    return Assumptions.abort("needs " + what);
  }
}

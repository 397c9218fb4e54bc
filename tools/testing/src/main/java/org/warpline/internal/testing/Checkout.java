package org.warpline.internal.testing;

import java.nio.file.Path;
import java.util.Objects;

/** The source tree under test. */
public final class Checkout {
  private Checkout() {}

  public static Path root() {
    String root = Objects.requireNonNull(System.getProperty("warpline.root"), "run through Maven");
    return Path.of(root).toAbsolutePath().normalize();
  }

  /** A launcher. It works once app is packaged, so in app's *IT classes. */
  public static Path bin(String name) {
    return root().resolve("bin").resolve(name);
  }
}

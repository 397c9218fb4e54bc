package org.warpline.internal.core;

import java.nio.file.Path;

/** Where the launchers found Warpline's own files. */
public final class Installation {
  private Installation() {}

  /** The checkout or the unpacked archive: the folder with bin/ and main.nf. */
  public static Path home() {
    return folder("warpline.home");
  }

  /** The folder of the jars: lib/ in the archive, app/target/lib in a checkout. */
  public static Path lib() {
    return folder("warpline.lib");
  }

  private static Path folder(String property) {
    String folder = System.getProperty(property);
    if (folder == null) {
      throw Failure.badCall(
          "this needs Warpline's own files: start it through bin/warpline, or set -D" + property);
    }
    return Path.of(folder);
  }
}

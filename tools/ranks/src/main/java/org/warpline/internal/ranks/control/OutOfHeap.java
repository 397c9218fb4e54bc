package org.warpline.internal.ranks.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.warpline.internal.core.Failure;

/** The end of a rank whose watching threads find no heap left to report that with. */
final class OutOfHeap {
  private static final byte[] MESSAGE = "error: this rank is out of memory\n".getBytes(US_ASCII);

  private OutOfHeap() {}

  /** Loads the class while there is room for it. */
  static void prepare() {}

  static void halt() {
    System.err.write(MESSAGE, 0, MESSAGE.length);
    Runtime.getRuntime().halt(Failure.OUT_OF_MEMORY);
  }
}

package org.warpline.internal.app.pipeline.plan;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.warpline.internal.core.Provenance;

/** Names that are safe in a job name or a path, and that do not change as the cohort does. */
final class TaskIds {
  private static final int READABLE_LENGTH = 24;
  private static final int DIGEST_LENGTH = 12;

  private TaskIds() {}

  /** The plain letters of a name, and enough of a digest to tell it from all others. */
  static String of(String readable, String identity) {
    String plain = readable.replaceAll("[^A-Za-z0-9]+", "-");
    plain = plain.substring(0, Math.min(plain.length(), READABLE_LENGTH));
    return (plain + "-" + digest(identity).substring(0, DIGEST_LENGTH)).replaceFirst("^-+", "");
  }

  static String digest(String text) {
    byte[] bytes = Provenance.newDigest().digest(text.getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().formatHex(bytes);
  }
}

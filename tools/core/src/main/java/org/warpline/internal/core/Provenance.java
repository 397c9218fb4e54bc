package org.warpline.internal.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** What a result records of its origin. */
public final class Provenance {
  private static final int BLOCK_BYTES = 1 << 16;

  private Provenance() {}

  public static String version() {
    try (InputStream in = Provenance.class.getResourceAsStream("version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The checksum of a file, as sha256sum prints it. */
  public static String sha256(Path file) {
    MessageDigest digest = newDigest();
    byte[] block = new byte[BLOCK_BYTES];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        digest.update(block, 0, count);
      }
    } catch (IOException e) {
      throw Failures.cannotRead(file, e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** An input as metrics.json lists it: {@code path} and {@code sha256}. */
  public static Map<String, Object> describe(Path file) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("path", file.toString());
    entry.put("sha256", sha256(file));
    return entry;
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}

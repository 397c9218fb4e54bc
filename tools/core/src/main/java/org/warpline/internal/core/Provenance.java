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
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a stage records of its origin, beside what it found.
 *
 * @param release null in a preprocess.json that does not name it
 * @param inputs by their roles, such as "moving_mask"
 */
public record Provenance(
    @Json.Key("version") @Nullable String release,
    JsonObject settings,
    @Json.OmitEmpty Map<String, Input> inputs,
    @Json.OmitEmpty Map<String, Double> seconds) {
  private static final int BLOCK_BYTES = 1 << 16;

  /** A file that was read. */
  public record Input(String path, String sha256) {}

  /** In one order, whichever stages named them. */
  public Provenance {
    inputs = new TreeMap<>(inputs);
  }

  /** Reads every file, for its checksum. */
  public static Provenance of(JsonObject settings, Map<String, Path> files) {
    Map<String, Input> inputs = new LinkedHashMap<>();
    files.forEach((role, file) -> inputs.put(role, new Input(file.toString(), sha256(file))));
    return new Provenance(version(), settings, inputs, Map.of());
  }

  /** Also the inputs of an earlier stage whose roles pass a test and are not taken here. */
  public Provenance withInputsOf(Provenance earlier, Predicate<String> roles) {
    Map<String, Input> all = new LinkedHashMap<>(inputs);
    earlier.inputs.keySet().stream()
        .filter(roles)
        .forEach(role -> all.putIfAbsent(role, earlier.inputs.get(role)));
    return new Provenance(release, settings, all, seconds);
  }

  /** With wall times: the total, and the parts, which may overlap. */
  public Provenance timed(double totalSeconds, Map<String, Double> parts) {
    Map<String, Double> all = new LinkedHashMap<>(Map.of("total", totalSeconds));
    parts.forEach(all::putIfAbsent);
    return new Provenance(release, settings, inputs, all);
  }

  /** Writes a stage's record and this one as one object. Either can be read from it. */
  public void write(Path file, Record found) {
    Json.write(file, JsonObject.of(found).with(JsonObject.of(this)));
  }

  public static String version() {
    try (InputStream in = Provenance.class.getResourceAsStream("version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The checksum of a file, as sha256sum prints it. That of a folder is of "sha256sum *" in it. */
  public static String sha256(Path file) {
    MessageDigest digest = newDigest();
    if (Files.isDirectory(file)) {
      return HexFormat.of()
          .formatHex(digest.digest(listing(file).getBytes(StandardCharsets.UTF_8)));
    }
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

  private static String listing(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(
              file ->
                  Files.isRegularFile(file) && !String.valueOf(file.getFileName()).startsWith("."))
          .sorted()
          .map(file -> sha256(file) + "  " + file.getFileName() + "\n")
          .collect(Collectors.joining());
    } catch (IOException e) {
      throw Failures.cannotRead(folder, e);
    }
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}

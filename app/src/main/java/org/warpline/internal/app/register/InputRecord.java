package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.formats.image.ImageFiles;

/** Every file that a run reads, by its name in metrics.json. */
final class InputRecord {
  private final Map<String, Path> files = new LinkedHashMap<>();

  /** Checks each header, which is quick. The voxels of some formats are in a second file. */
  void addImages(Map<String, Path> images) {
    images.forEach(
        (role, file) -> {
          Path data = ImageFiles.scalarHeader(file).dataFile();
          files.put(role, file);
          if (!data.equals(file)) {
            files.put(role + "_data", data);
          }
        });
  }

  void add(Map<String, Path> others) {
    files.putAll(others);
  }

  List<Path> paths() {
    return List.copyOf(files.values());
  }

  /** The checksums, which a thread of their own computes meanwhile. */
  CompletableFuture<Provenance> describeLater(JsonObject settings) {
    return CompletableFuture.supplyAsync(
        () -> Provenance.of(settings, files),
        task -> Thread.ofPlatform().daemon().name("checksums").start(task));
  }
}

package org.warpline.internal.app.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A fixed image that samples share. One with no channels stands for the template to be built. */
record Reference(List<Path> channels, @Nullable Path labels, @Nullable Path mask) {
  static Reference plain(Path image) {
    return new Reference(List.of(image), null, null);
  }

  boolean isTemplate() {
    return channels.isEmpty();
  }

  String id() {
    return isTemplate() ? "template" : TaskIds.of("reference", channels.getFirst().toString());
  }

  List<Path> files() {
    List<Path> files = new ArrayList<>(channels);
    if (labels != null) {
      files.add(labels);
    }
    if (mask != null) {
      files.add(mask);
    }
    return files;
  }
}

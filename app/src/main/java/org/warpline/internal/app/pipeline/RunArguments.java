package org.warpline.internal.app.pipeline;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.app.pipeline.parameters.PipelineParameters;

/** A command line for Nextflow: its own options have one hyphen, the pipeline's have two. */
record RunArguments(List<String> words) {
  private static final List<String> OTHER_SOURCES = List.of("-params-file", "-c", "-config");
  private static final List<String> CONTAINER_PROFILES =
      List.of("docker", "podman", "apptainer", "singularity", "charliecloud");

  /** Also takes --grid-spacing, as warpline register spells it, for --grid_spacing. */
  static RunArguments of(List<String> given) {
    return new RunArguments(
        given.stream()
            .filter(word -> !word.equals("--verbose"))
            .map(RunArguments::respelled)
            .toList());
  }

  private static String respelled(String word) {
    int end = word.contains("=") ? word.indexOf('=') : word.length();
    return word.substring(0, end).matches("--[a-z0-9_-]+")
        ? "--" + word.substring(2, end).replace('-', '_') + word.substring(end)
        : word;
  }

  /** Whether no file of parameters adds to these. */
  boolean saysAll() {
    return Collections.disjoint(words, OTHER_SOURCES);
  }

  /** Whether a profile or an option puts the tasks in a container, which brings its own tools. */
  boolean usesContainers() {
    int last = words.lastIndexOf("-profile");
    return CONTAINER_PROFILES.stream().anyMatch(engine -> words.contains("-with-" + engine))
        || (last >= 0
            && last + 1 < words.size()
            && !Collections.disjoint(List.of(words.get(last + 1).split(",")), CONTAINER_PROFILES));
  }

  /** The parameters as Nextflow will read them: one that has no value is true. */
  PipelineParameters parameters() {
    Map<String, String> texts = new LinkedHashMap<>();
    for (int i = 0; i < words.size(); i++) {
      if (words.get(i).matches("(?s)--[a-zA-Z0-9].*")) {
        String[] parts = words.get(i).substring(2).split("=", 2);
        String next = i + 1 < words.size() ? words.get(i + 1) : "-";
        boolean isValue = next.matches("(?s)|[^-].*|-[0-9.][0-9.eE+-]*|.* .*");
        texts.put(parts[0], parts.length > 1 ? parts[1] : isValue ? next : "true");
      }
    }
    return new PipelineParameters(texts);
  }
}

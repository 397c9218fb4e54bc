package org.warpline.internal.postprocess;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Fingerprint;

/** The folders that warpline-preprocess and warpline-solve wrote for one pair. */
record EarlierStages(Path prepared, Path solved) {
  private static final String AFFINE = "affine.txt";
  private static final String SUMMARY = "preprocess.json";

  List<Path> files() {
    ArrowStore store = new ArrowStore(solved);
    return List.of(
        prepared.resolve(AFFINE),
        prepared.resolve(SUMMARY),
        solved.resolve(OutputFolder.METRICS),
        store.path(Handover.VELOCITY),
        store.path(Handover.MAP),
        store.path(Handover.INVERSE_MAP));
  }

  Solution solution() {
    ArrowStore store = new ArrowStore(solved);
    Affine affine = ItkAffine.read(prepared.resolve(AFFINE));
    Map<String, Object> summary = Json.read(solved.resolve(OutputFolder.METRICS));
    for (String name : List.of(Handover.MAP, Handover.INVERSE_MAP)) {
      try (VolumeSource map = store.source(name)) {
        if (map.header().components() != 3) {
          throw Failure.badFile(store.path(name), "is not a map that warpline-solve wrote");
        }
      }
    }
    return new Solution(store, affine, summary);
  }

  /**
   * Only a warning, since another image in the same space may be meant.
   *
   * @param side "fixed" or "moving"
   */
  void warnIfUnseen(String side, Path file, Volume image, Progress progress) {
    Object recorded = Json.object(Json.read(prepared.resolve(SUMMARY)), side).get(Fingerprint.KEY);
    if (recorded != null && !recorded.equals(Fingerprint.of(image))) {
      progress.warn(
          file
              + ": is not the "
              + side
              + " image that "
              + prepared
              + " was made from, so the map may not fit it. Check --"
              + side
              + " and --prepared.");
    }
  }

  /** Extends the solver's record of settings, inputs and times to the whole registration. */
  void addProvenance(
      Map<String, Object> metrics, Map<String, Path> images, Set<Output> outputs, double seconds) {
    Map<String, Object> preprocess = Json.read(prepared.resolve(SUMMARY));
    Map<String, Object> settings = Json.object(metrics, "settings");
    Json.object(preprocess, "settings").forEach(settings::putIfAbsent);
    settings.put("write", outputs);
    Map<String, Object> inputs = new LinkedHashMap<>();
    images.forEach((name, file) -> inputs.put(name, Provenance.describe(file)));
    Map<String, Object> times = Json.object(metrics, "seconds");
    times.put("total", Json.number(times, "total") + seconds);
    times.put("postprocess", seconds);
    metrics.put("preprocess", preprocess);
    metrics.put("seconds", times);
    metrics.put("version", Provenance.version());
    metrics.put("settings", settings);
    metrics.put("inputs", inputs);
  }
}

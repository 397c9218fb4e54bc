package org.warpline.internal.postprocess.pair;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.intensity.Fingerprint;

/**
 * The folders that warpline-preprocess and warpline-solve wrote for one pair.
 *
 * @param solved null if the solver did not run
 */
public record EarlierStages(Path prepared, @Nullable Path solved) {
  private static final String AFFINE = "affine.txt";
  private static final String SUMMARY = "preprocess.json";
  private static final Set<String> SOLVER_VOLUMES =
      Set.of(Handover.FIXED, Handover.MOVING, Handover.FIXED_MASK, Handover.MOVING_MASK);

  public List<Path> files() {
    List<Path> files =
        new ArrayList<>(List.of(prepared.resolve(AFFINE), prepared.resolve(SUMMARY)));
    if (solved != null) {
      files.add(solved.resolve(OutputFolder.METRICS));
      Stream.of(Handover.VELOCITY, Handover.MAP, Handover.INVERSE_MAP)
          .map(new ArrowStore(solved)::path)
          .forEach(files::add);
    }
    return files;
  }

  public Solution solution(Scratch scratch) {
    Affine affine = ItkAffine.read(prepared.resolve(AFFINE));
    PreprocessSummary preprocess = Json.read(prepared.resolve(SUMMARY), PreprocessSummary.class);
    if ((solved != null) != (preprocess.model() == Model.DEFORMABLE)) {
      throw Failure.badFile(
          prepared,
          "was prepared for --model "
              + preprocess.model().name().toLowerCase(Locale.ROOT)
              + (solved == null
                  ? ", so --solved is missing"
                  : ", which has no solve: leave out --solved"));
    }
    if (solved == null) {
      return Solution.linear(new ArrowStore(prepared), affine, preprocess, scratch);
    }
    ArrowStore store = new ArrowStore(solved);
    SolverSummary solver = Json.read(solved.resolve(OutputFolder.METRICS), SolverSummary.class);
    for (String name : List.of(Handover.MAP, Handover.INVERSE_MAP)) {
      try (VolumeSource map = store.source(name)) {
        if (map.header().components() != 3) {
          throw Failure.badFile(store.path(name), "is not a map that warpline-solve wrote");
        }
      }
    }
    return new Solution(new ArrowStore(prepared), store, affine, preprocess, solver);
  }

  /** Only a warning, since another image in the same space may be meant. */
  public void warnIfUnseen(Originals originals, PreprocessSummary seen, Progress progress) {
    warnIfUnseen("fixed", originals.fixed(), seen.fixed(), progress);
    warnIfUnseen("moving", originals.moving(), seen.moving(), progress);
  }

  private void warnIfUnseen(
      String side, Subject given, PreprocessSummary.Image seen, Progress progress) {
    if (!seen.fingerprint().equals(Fingerprint.of(given.image()))) {
      progress.warn(
          given.name()
              + ": is not the "
              + side
              + " image that "
              + prepared
              + " was made from, so the map may not fit it. Check --"
              + side
              + " and --prepared.");
    }
  }

  /** The settings, inputs and times of all three stages. */
  public Provenance provenance(Map<String, Path> images, Set<Output> outputs, double seconds) {
    Provenance first = Json.read(prepared.resolve(SUMMARY), Provenance.class);
    Provenance second =
        solved == null
            ? Provenance.of(JsonObject.EMPTY, Map.of())
            : Json.read(solved.resolve(OutputFolder.METRICS), Provenance.class);
    Map<String, Double> parts = new LinkedHashMap<>(second.seconds());
    parts.put("postprocess", seconds);
    return Provenance.of(second.settings().with(first.settings()).with("write", outputs), images)
        .withInputsOf(first, _ -> true)
        .withInputsOf(second, role -> !SOLVER_VOLUMES.contains(role))
        .timed(parts.getOrDefault("total", 0.0) + seconds, parts);
  }
}

package org.warpline.internal.preprocess;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.resample.Factor;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * All that a moving image needs to know of the fixed one. A cohort computes it once.
 *
 * @param sharp a thumbnail with more voxels, which most pairs do not need
 */
record Reference(
    Box box,
    int channels,
    Thumbnail thumbnail,
    Supplier<Thumbnail> sharp,
    PreprocessSummary.Image summary) {
  private static final String THUMBNAIL = "thumbnail";
  private static final String SHARP = "sharp_thumbnail";
  private static final String JSON = "reference.json";
  private static final List<String> SOLVER_FILES =
      List.of(Handover.FIXED + ".arrow", Handover.FIXED_MASK + ".arrow");

  /** The files of a prepared reference. The last marks it as whole. */
  static final List<String> FILES =
      List.of(
          SOLVER_FILES.get(0), SOLVER_FILES.get(1), THUMBNAIL + ".arrow", SHARP + ".arrow", JSON);

  /** The content of reference.json, but for its provenance. */
  private record Stored(PreprocessSummary.SolverBox box, PreprocessSummary.Image fixed) {}

  /** Also stores the fixed image and its mask. */
  static Reference prepare(
      Side fixed, PreprocessSettings settings, VolumeStore store, Workers workers) {
    Reference reference = of(fixed, settings, workers);
    Box box = reference.box;
    Side.Target target = new Side.Target(box, Affine.IDENTITY, settings.smoothingVoxels());
    fixed.store(target, box.header(fixed.channelCount(), "image"), store, Handover.FIXED, workers);
    box.storeWeights(fixed.weights(target), store, Handover.FIXED_MASK, workers);
    return reference;
  }

  static Reference of(Side fixed, PreprocessSettings settings, Workers workers) {
    return new Reference(
        fixed.box(settings),
        fixed.channelCount(),
        fixed.thumbnail(workers),
        () -> fixed.sharpThumbnail(settings, workers),
        fixed.describe());
  }

  /** Completes the folder into which {@link #prepare} has stored. */
  void save(Path folder, PreprocessSettings settings, Map<String, Path> files) {
    thumbnail.write(new ArrowStore(folder), THUMBNAIL);
    sharp.get().write(new ArrowStore(folder), SHARP);
    Provenance.of(identity(settings), files)
        .write(folder.resolve(JSON), new Stored(box.describe(), summary));
  }

  static Provenance provenance(Path folder) {
    return Json.read(folder.resolve(JSON), Provenance.class);
  }

  static Reference load(Path folder, PreprocessSettings settings) {
    if (!Files.isRegularFile(folder.resolve(JSON))) {
      throw Failure.badFile(
          folder,
          "is no prepared reference: it has no "
              + JSON
              + ". Make one with 'warpline-preprocess reference'.");
    }
    JsonObject preparedWith = provenance(folder).settings();
    if (!preparedWith.equals(identity(settings))) {
      throw Failure.badFile(
          folder,
          "was prepared with "
              + preparedWith
              + ", but this call asks for "
              + identity(settings)
              + ". Give both calls the same options.");
    }
    VolumeStore store = new ArrowStore(folder);
    try (VolumeSource fixed = store.source(Handover.FIXED)) {
      return new Reference(
          Box.of(fixed.header()),
          fixed.header().components(),
          Thumbnail.read(store, THUMBNAIL),
          () -> Thumbnail.read(store, store.contains(SHARP) ? SHARP : THUMBNAIL),
          Json.read(folder.resolve(JSON), Stored.class).fixed());
    }
  }

  /** The settings that it depends on. Those that an older reference lacks appear only if set. */
  private static JsonObject identity(PreprocessSettings settings) {
    JsonObject box = settings.describeBox();
    JsonObject masked =
        settings.values().get(PreprocessOptions.NO_AUTO_MASK)
            ? box.with("no_auto_mask", true)
            : box;
    JsonObject kept = settings.sameSubject() ? masked.with("same_subject", true) : masked;
    return settings.deformable() ? kept : kept.with("deformable", false);
  }

  /** Multiplies the stored weights of the fixed image, if it has any, by further ones. */
  void narrow(Thumbnail weights, VolumeStore store, Scratch scratch, Workers workers) {
    Side.Target target = new Side.Target(box, Affine.IDENTITY, 0);
    List<Factor> factors = new ArrayList<>(List.of(target.weightsOf(weights.volume())));
    try (Volume earlier = scratch.volume(box.header(1, "mask"))) {
      if (store.contains(Handover.FIXED_MASK)) {
        try (VolumeSource stored = store.source(Handover.FIXED_MASK)) {
          Slabs.copy(stored, earlier);
        }
        factors.add(target.weightsOf(earlier));
      }
      box.storeWeights(factors, store, Handover.FIXED_MASK, workers);
    }
  }

  /** Gives a pair's folder the fixed image and its mask. */
  static void copyForSolver(Path folder, Path pairFolder) {
    for (String name : SOLVER_FILES) {
      try {
        if (Files.exists(folder.resolve(name))) {
          Files.copy(folder.resolve(name), pairFolder.resolve(name));
        }
      } catch (IOException e) {
        throw Failures.cannotWrite(pairFolder.resolve(name), e);
      }
    }
  }
}

package org.warpline.internal.preprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.formats.pair.Scan;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.imaging.intensity.Fingerprint;
import org.warpline.internal.imaging.intensity.Foreground;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.imaging.resample.Factor;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.imaging.resample.Hole;
import org.warpline.internal.imaging.resample.Rounding;
import org.warpline.internal.imaging.resample.Smoothed;
import org.warpline.internal.imaging.resample.Tiles;
import org.warpline.internal.imaging.sample.RasView;
import org.warpline.internal.preprocess.anatomy.NoisyAir;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/** The fixed or the moving subject, measured and ready to be resampled. */
final class Side {
  private final List<Foreground> channels = new ArrayList<>();
  private final @Nullable RasView mask;
  private final @Nullable Scan excluded;
  private final Frame frame;
  private final String fingerprint;

  /** For each channel whose air was noisy, weights that are 0 there. */
  private final List<Volume> signals = new ArrayList<>();

  private PreprocessSummary.@Nullable Air noisyAir;

  Side(Subject subject, PreprocessSettings settings, Scratch scratch, Workers workers) {
    Scan maskScan = subject.mask();
    this.mask = maskScan == null ? null : new RasView(maskScan.volume(), 0);
    this.excluded =
        Optional.ofNullable(subject.excluded()).filter(Side::marksAnything).orElse(null);
    for (Scan scan : subject.channels()) {
      Foreground channel = measure(scan, maskScan, excluded);
      NoisyAir air = maskScan == null ? NoisyAir.find(channel).orElse(null) : null;
      if (air != null) {
        noisyAir = settings.autoMask() ? PreprocessSummary.Air.REMOVED : PreprocessSummary.Air.KEPT;
      }
      if (air != null && settings.autoMask()) {
        signals.add(air.signal());
        channel = measure(new Scan(scan.file(), air.silenced(scratch, workers)), null, excluded);
      }
      channels.add(channel);
    }
    this.fingerprint = Fingerprint.of(subject.channels().getFirst().volume());
    this.frame = Frame.of(channels.getFirst().view().grid());
  }

  /** An empty region changes no bit of the result. */
  private static boolean marksAnything(Scan region) {
    Volume volume = region.volume();
    return LongStream.range(0, volume.shape().voxels()).anyMatch(voxel -> volume.at(0, voxel) > 0);
  }

  private static Foreground measure(Scan scan, @Nullable Scan mask, @Nullable Scan excluded) {
    Foreground found =
        new Foreground(
            scan.volume(),
            mask == null ? null : mask.volume(),
            excluded == null ? null : excluded.volume());
    if (found.survey().isConstant() && excluded != null) {
      throw Failure.badFile(
          excluded.file(),
          "excludes all that "
              + scan.file()
              + " shows. It must be above 0 only inside the lesion.");
    }
    if (found.survey().isConstant()) {
      throw Failure.badFile(
          scan.file(),
          "the image is constant: every voxel is "
              + found.background()
              + ", so there is nothing to register");
    }
    if (!found.normalisation().isUsable()) {
      throw Failure.badFile(
          scan.file(),
          "the image is as good as constant, or its values are too extreme for single precision");
    }
    if (found.isEmpty() && mask != null) {
      throw Failure.badFile(
          mask.file(),
          "the mask is empty, or covers none of the anatomy of its image. A mask is above 0"
              + " where the image counts, and lies in the same world space.");
    }
    return found;
  }

  int channelCount() {
    return channels.size();
  }

  /** The box around the anatomy of all channels, along the axes of the first. */
  Box box(PreprocessSettings settings) {
    return new BoxFit(grid(), anatomyIn(frame.toWorld().inverse()), settings.wholeFieldOfView())
        .at(settings.resolution());
  }

  /** That of the first channel. */
  Grid grid() {
    return channels.getFirst().view().grid();
  }

  boolean isMasked() {
    return mask != null;
  }

  /** Around the anatomy of all channels, in a space to which the world is mapped. */
  Bounds anatomyIn(Affine fromWorld) {
    return channels.stream()
        .map(found -> found.boundsIn(fromWorld))
        .reduce(Bounds::union)
        .orElseThrow();
  }

  /** The first channel, as alignment needs it. */
  Thumbnail thumbnail(Workers workers) {
    return thumbnail(Thumbnail.ANATOMY_VOXELS, workers);
  }

  /** With more voxels: all its own, up to a limit, if no solver is to add the detail. */
  Thumbnail sharpThumbnail(PreprocessSettings settings, Workers workers) {
    return thumbnail(
        settings.deformable() ? Thumbnail.SHARP_VOXELS : Thumbnail.MAX_VOXELS, workers);
  }

  private Thumbnail thumbnail(double anatomyVoxels, Workers workers) {
    Grid grid = thumbnailGrid(anatomyVoxels);
    Affine toWorld = grid.voxelToWorld();
    List<Factor> image = image(channels.getFirst(), toWorld, Thumbnail.SIGMA_VOXELS);
    List<Factor> weights = weights(1, toWorld, Thumbnail.SIGMA_VOXELS);
    return new Thumbnail(
        grid,
        Tiles.toArray(grid.shape(), image, workers),
        weights.isEmpty() ? null : Tiles.toArray(grid.shape(), weights, workers));
  }

  /** Where a side goes: its box, the map from the box's world to its own, and the blur. */
  record Target(Box box, Affine toOwnWorld, double sigmaVoxels) {
    /** From the box's voxels. */
    Affine toWorld() {
      return toOwnWorld.after(box.grid().voxelToWorld());
    }

    Factor weightsOf(Volume weights) {
      return new Smoothed(new RasView(weights, 0), Normalisation.MASK, toWorld(), sigmaVoxels);
    }
  }

  /** Stores the channels. */
  void store(Target target, VolumeHeader header, VolumeStore store, String name, Workers workers) {
    store.create(name, header);
    try (VolumeSink sink = store.sink(name)) {
      for (int channel = 0; channel < channels.size(); channel++) {
        List<Factor> factors = new ArrayList<>(List.of(target.box.fade()));
        factors.addAll(image(channels.get(channel), target.toWorld(), target.sigmaVoxels));
        target.box.fill(factors, sink, channel, workers);
      }
    }
  }

  /** The factors of its weights on the box: none if all of it counts. */
  List<Factor> weights(Target target) {
    List<Factor> factors = weights(channels.size(), target.toWorld(), target.sigmaVoxels);
    signals.forEach(signal -> factors.add(target.weightsOf(signal)));
    return factors;
  }

  PreprocessSummary.Image describe() {
    return new PreprocessSummary.Image(
        channels.stream()
            .map(Foreground::normalisation)
            .map(line -> new PreprocessSummary.Normalisation(line.zero(), line.one()))
            .toList(),
        mask != null,
        channels.stream().anyMatch(found -> found.cutFaces() != 0),
        noisyAir,
        fingerprint);
  }

  private static List<Factor> image(Foreground channel, Affine toWorld, double sigmaVoxels) {
    return List.of(
        Fade.beyond(channel.view().grid(), toWorld),
        new Smoothed(channel.view(), channel.normalisation(), toWorld, sigmaVoxels));
  }

  /** What lies beyond a cut is unknown rather than empty, so it gets no weight. */
  private List<Factor> weights(int channelCount, Affine toWorld, double sigmaVoxels) {
    List<Factor> factors = new ArrayList<>();
    for (int channel = 0; channel < channelCount; channel++) {
      int cutFaces = channels.get(channel).cutFaces();
      if (cutFaces != 0) {
        factors.add(Fade.across(channels.get(channel).view().grid(), cutFaces, toWorld));
      }
    }
    if (mask != null) {
      factors.add(Fade.across(mask.grid(), Fade.ALL_FACES, toWorld));
      factors.add(new Smoothed(mask, Normalisation.MASK, toWorld, sigmaVoxels));
    }
    if (excluded != null) {
      factors.add(new Hole(new RasView(excluded.volume(), 0), toWorld, sigmaVoxels));
    }
    return factors;
  }

  private Grid thumbnailGrid(double anatomyVoxels) {
    Bounds anatomy = channels.getFirst().boundsIn(frame.toWorld().inverse());
    Grid image = channels.getFirst().view().grid();
    double volume = anatomy.length(0) * anatomy.length(1) * anatomy.length(2);
    double finestMm =
        Math.min(image.spacingMm(0), Math.min(image.spacingMm(1), image.spacingMm(2)));
    double spacingMm = Math.max(finestMm, StrictMath.cbrt(volume / anatomyVoxels));
    int[] lengths = new int[3];
    double[] firstCentreMm = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      lengths[axis] = Rounding.ceil(anatomy.length(axis) / spacingMm) + 2 * Thumbnail.MARGIN_VOXELS;
      firstCentreMm[axis] = anatomy.middle(axis) - spacingMm * (lengths[axis] - 1) / 2;
    }
    return frame.grid(lengths, new double[] {spacingMm, spacingMm, spacingMm}, firstCentreMm);
  }
}

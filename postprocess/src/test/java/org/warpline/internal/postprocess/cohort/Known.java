package org.warpline.internal.postprocess.cohort;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.testing.Outcome;

/** Images and registrations made from formulas, so that every result has a closed form. */
public final class Known {
  /** Flipped and anisotropic, around the origin. */
  public static final Grid GRID =
      new Grid(new Shape(28, 24, 20), new Affine(-2, 0, 0, 27, 0, 2.5, 0, -28.75, 0, 0, 3, -28.5));

  /** The ids of the two halves of the ball's core; no float holds the second. */
  static final long[] IDS = {0, 7, 614_454_277};

  private static final Grid BOX =
      new Grid(new Shape(24, 24, 24), new Affine(4, 0, 0, -46, 0, 4, 0, -46, 0, 0, 4, -46));

  private Known() {}

  /** A soft ball, 18 mm in radius, with a darker core. */
  static double ball(double[] p) {
    double radius = Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
    return 100 * Math.clamp((21 - radius) / 6, 0, 1) - 40 * Math.clamp((13 - radius) / 6, 0, 1);
  }

  static double labelIndex(double[] p) {
    return p[0] * p[0] + p[1] * p[1] + p[2] * p[2] > 100 ? 0 : p[0] < 0 ? 1 : 2;
  }

  /** Values by world position. */
  public static LazyVolume volume(Grid grid, ToDoubleFunction<double[]> value) {
    return new LazyVolume(
        VolumeHeader.image(grid, 1),
        () ->
            (_, y, z, into) -> {
              for (int x = 0; x < grid.shape().nx(); x++) {
                into[x] = (float) value.applyAsDouble(grid.voxelToWorld().apply(x, y, z));
              }
            });
  }

  /** The grid as an affine map carries it. */
  static Grid moved(Affine map) {
    return new Grid(GRID.shape(), map.after(GRID.voxelToWorld()));
  }

  /** A function of the reference's points, as the scan shows it that this map matches to them. */
  static LazyVolume seenThrough(Affine map, ToDoubleFunction<double[]> value) {
    Affine back = map.inverse();
    return volume(moved(map), p -> value.applyAsDouble(back.apply(p[0], p[1], p[2])));
  }

  static Path image(Path file, Affine map, ToDoubleFunction<double[]> value) {
    NiftiWriter.write(file, seenThrough(map, value));
    return file;
  }

  static Path labels(Path file, Affine map) {
    try (VolumeSink sink = NiftiWriter.labels(file, moved(map), IDS)) {
      Slabs.copy(seenThrough(map, Known::labelIndex), sink);
    }
    return file;
  }

  /** Writes what the first two stages would for the map p → affine(stretch · p), in one folder. */
  static Path stages(Path folder, Affine affine, double stretch) throws IOException {
    Files.createDirectories(folder);
    ItkAffine.write(folder.resolve("affine.txt"), affine);

    ArrowVolume.write(folder.resolve("fixed.arrow"), volume(BOX, Known::ball));
    ArrowVolume.write(folder.resolve("moving.arrow"), volume(BOX, Known::ball));
    radial(folder.resolve("map.arrow"), stretch - 1);
    radial(folder.resolve("inverse_map.arrow"), 1 / stretch - 1);
    radial(folder.resolve("velocity.arrow"), -Math.log(stretch));
    return folder;
  }

  private static void radial(Path file, double rate) {
    VolumeHeader header =
        VolumeHeader.image(BOX, 3).with(Handover.BOUNDARY, Handover.BOUNDARY_ZERO);
    VolumeSource.Rows rows =
        (axis, y, z, into) -> {
          for (int x = 0; x < BOX.shape().nx(); x++) {
            into[x] =
                (float) (rate * BOX.voxelToWorld().coordinate(axis, x, y, z) / BOX.spacingMm(axis));
          }
        };
    ArrowVolume.write(file, new LazyVolume(header, () -> rows));
  }

  /** Runs warpline-postprocess in this JVM. */
  static Outcome postprocess(Object... arguments) {
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Commands.run(
            Commands.parser(new PostprocessCommand())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err)),
            words);
    return new Outcome(String.join(" ", words), code, out.toString(), err.toString());
  }

  /** Registers a ball that is larger by a factor, and gives it labels. Returns its summary. */
  static Path summary(
      Path folder, String name, Affine affine, double stretch, ToDoubleFunction<double[]> look)
      throws IOException {
    return summary(folder, name, affine, stretch, look, "report");
  }

  static Path summary(
      Path folder,
      String name,
      Affine affine,
      double stretch,
      ToDoubleFunction<double[]> look,
      String write)
      throws IOException {
    Path stages = stages(folder.resolve("stages"), affine, stretch);
    Affine whole = affine.after(Affine.scaling(stretch, stretch, stretch));
    Path fixed = image(folder.resolve("reference.nii"), Affine.IDENTITY, Known::ball);
    Path moving = image(folder.resolve("scan.nii"), whole, look);
    try (Scratch scratch = new Scratch()) {
      KnownPair any = new KnownPair(Geometry.PLAIN);
      any.writeRecords(any.solution(new MemoryStore(scratch)), stages, stages, fixed, moving);
    }
    Path summary = folder.resolve("summaries").resolve(name);
    postprocess(
            "--quiet",
            "--write=" + write,
            "--prepared=" + stages,
            "--solved=" + stages,
            "--fixed=" + fixed,
            "--reference-labels=" + labels(folder.resolve("atlas.nii"), Affine.IDENTITY),
            "--moving=" + moving,
            "--moving-labels=" + labels(folder.resolve("labels.nii"), whole),
            "--out=" + folder.resolve("samples").resolve(name),
            "--summary=" + summary)
        .expect(0);
    return summary;
  }

  static float[] voxels(Path image) {
    try (Scratch scratch = new Scratch()) {
      Volume volume = ImageFiles.loadScalar(image, scratch, Progress.SILENT);
      Region whole = Region.whole(volume.shape());
      float[] values = new float[whole.voxels()];
      volume.read(0, whole, values);
      return values;
    }
  }

  static List<CSVRecord> table(Path file) throws IOException {
    try (CSVParser parser =
        CSVParser.parse(Files.readString(file), CSVFormat.RFC4180.builder().setHeader().get())) {
      return parser.getRecords();
    }
  }
}

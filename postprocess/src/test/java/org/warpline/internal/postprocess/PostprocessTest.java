package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.postprocess.pair.Output;
import org.warpline.internal.postprocess.pair.Postprocess;
import org.warpline.internal.postprocess.pair.Solution;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.transform.Warp;
import org.warpline.internal.transform.resample.Resampling;

@Tag("slow")
class PostprocessTest {
  /** The label table from the written files, by NumPy and SciPy. */
  private static final String TABLE =
      """
      import sys, nibabel, numpy as np
      from scipy import ndimage, spatial
      fixed, moving, warped, jacobian = (nibabel.load(name) for name in sys.argv[1:])
      def volume(image, label):
          return (image.get_fdata() == label).sum() * abs(np.linalg.det(image.affine))
      def surface(mask):
          return np.argwhere(mask & ~ndimage.binary_erosion(mask)) @ fixed.affine[:3, :3].T
      def directed(a, b):
          return np.percentile(spatial.cKDTree(surface(b)).query(surface(a))[0], 95)
      for label in np.unique(fixed.get_fdata())[1:]:
          a, b = fixed.get_fdata() == label, warped.get_fdata() == label
          print(int(label), volume(fixed, label), volume(moving, label), volume(warped, label),
                jacobian.get_fdata()[a].mean(), 2 * (a & b).sum() / (a.sum() + b.sum()),
                (a & b).sum() / (a | b).sum(), max(directed(a, b), directed(b, a)), sep=",")
      """;

  @TempDir Path folder;

  private Path result() {
    return folder.resolve("result");
  }

  @Test
  void labelTableAgreesWithSciPy() throws IOException {
    KnownPair pair = new KnownPair(Geometry.OBLIQUE);
    pair.write(folder, 0);
    // A poor map, so that the distances are more than a voxel.
    pair.solution(
        new ArrowStore(folder.resolve("solved")),
        q -> KnownPair.sum(pair.u(new double[] {q[1], q[2], q[0]}), new double[] {1, 0, 0}),
        pair::w);
    Runs.postprocess(folder, result(), "--write", "label_table,warped_labels,jacobian").expect(0);
    String expected =
        Program.python(List.of("nibabel", "scipy"), TABLE)
            .with(folder.resolve("fixed_labels.nii"), folder.resolve("moving_labels.nii"))
            .with(result().resolve("warped_labels.nii.gz"), result().resolve("jacobian.nii.gz"))
            .succeed()
            .out();
    List<double[]> theirs =
        Runs.readPoints(Files.writeString(folder.resolve("t.csv"), "\n" + expected));
    List<double[]> ours = Runs.readPoints(result().resolve("label_table.csv"));

    assertThat(ours.stream().map(row -> (long) row[0]))
        .containsExactly(3L, 17L, KnownPair.LARGE_ID);
    for (int row = 0; row < 3; row++) {
      assertThat(theirs.get(row)[7]).isGreaterThan(2.1);
      for (int column = 1; column < 8; column++) {
        assertThat(ours.get(row)[column] / theirs.get(row)[column]).isCloseTo(1, within(1e-4));
      }
    }
    assertThat(Runs.metric(result(), "dice_mean"))
        .isCloseTo(theirs.stream().mapToDouble(row -> row[5]).sum() / 3, within(1e-9));
  }

  @Test
  void sameBytesForAnyThreadsStorageAndChoiceOfOutputs() throws IOException {
    KnownPair pair = new KnownPair(Geometry.OBLIQUE, KnownPair.AFFINE, false, 1);
    Runs.postprocess(pair.write(folder, 0), result(), "--write", "all", "--threads", 1).expect(0);
    Path again = Files.createDirectory(folder.resolve("again"));
    try (Scratch onDisk = new Scratch(folder, 0);
        Workers workers = new Workers(5)) {
      List<String> files =
          Stream.of("fixed", "moving", "fixed_labels", "moving_labels")
              .map(role -> "--" + role.replace('_', '-') + "=" + folder.resolve(role + ".nii"))
              .toList();
      Originals originals =
          new PairFiles(OptionValues.parse(files, PairFiles.GROUP))
              .read(onDisk, workers, Progress.SILENT);
      Solution solution = pair.solution(new MemoryStore(onDisk));
      for (Output output : Output.values()) {
        Postprocess.run(
            originals,
            solution,
            Set.of(output),
            LabelNames.NONE,
            again,
            onDisk,
            workers,
            Progress.SILENT);
        assertThat(again.resolve(output.fileName()))
            .hasSameBinaryContentAs(result().resolve(output.fileName()));
      }
    }
  }

  @Test
  void writesTheDefaultsOrJustWhatIsNamed() throws IOException {
    Runs.postprocess(new KnownPair(Geometry.PLAIN).write(folder, 0), result()).expect(0);
    assertThat(Folders.names(result()))
        .containsExactlyInAnyOrder(
            "warped.nii.gz",
            "warped_labels.nii.gz",
            "warp.nii.gz",
            "inverse_warp.nii.gz",
            "affine.txt",
            "jacobian.nii.gz",
            "velocity.arrow",
            "report.html",
            "label_table.csv",
            "metrics.json");
    assertThat(result().resolve("velocity.arrow"))
        .hasSameBinaryContentAs(folder.resolve("solved/velocity.arrow"));

    Runs.postprocess(folder, result(), "--write", "Warp, log-jacobian").expect(0);
    assertThat(Folders.names(result()))
        .containsExactlyInAnyOrder("warp.nii.gz", "log_jacobian.nii.gz", "metrics.json");
    assertThat(Runs.postprocess(folder, result(), "--write", "wrap").expect(2).err())
        .contains("'wrap'", "inverse_warp");
    assertThat(Output.named(List.of("all"), false, false))
        .doesNotContain(Output.WARPED_LABELS, Output.LABEL_TABLE);
    assertThatThrownBy(() -> Output.named(List.of("warped_labels"), true, false))
        .hasMessageContaining("--moving-labels");
  }

  @Test
  void ctIsFilledWithAirAndNanBecomesAir() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, -1000);
    Grid small = Geometry.FLIPPED.grid(44, 1);
    KnownPair.fill(
        NiftiWriter.image(folder.resolve("moving.nii"), VolumeHeader.image(small, 1)),
        small,
        p -> new double[] {p[0] > 24 ? Double.NaN : KnownPair.brightness(p) - 1000});
    Runs.postprocess(folder, result(), "--write", "warped,residual_after").expect(0);

    float[] warped = Runs.read(result().resolve("warped.nii.gz"));
    assertThat(warped[0]).isEqualTo(-1000);
    assertThat(IntStream.range(0, warped.length).mapToDouble(i -> warped[i]))
        .allMatch(value -> value >= -1000 && value < -800)
        .anyMatch(value -> value > -950);
    assertThat(Runs.read(result().resolve("residual_after.nii.gz"))[0]).isZero();
  }

  @Test
  void residualIsMovingMinusFixedInTheFixedUnits() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    KnownPair.fill(
        NiftiWriter.image(folder.resolve("moving.nii"), VolumeHeader.image(pair.movingGrid, 1)),
        pair.movingGrid,
        p -> new double[] {50 + 4 * KnownPair.brightness(pair.toFixed(p))});
    Runs.postprocess(folder, result(), "--write", "residual_before,residual_after").expect(0);

    float[] before = Runs.read(result().resolve("residual_before.nii.gz"));
    float[] after = Runs.read(result().resolve("residual_after.nii.gz"));
    assertThat(Runs.metric(result(), "residual_gain")).isCloseTo(0.25, within(0.005));
    assertThat(Runs.largestDifference(after, new float[after.length])).isLessThan(12);
    assertThat(Runs.largestDifference(before, new float[after.length])).isGreaterThan(36);
    for (int i = 0; i < before.length; i += 5) {
      double[] p = KnownPair.position(pair.fixedGrid, i);
      double aligned = KnownPair.brightness(pair.toFixed(KnownPair.apply(KnownPair.AFFINE, p)));
      assertThat((double) before[i]).isCloseTo(aligned - KnownPair.brightness(p), within(12.0));
    }
  }

  @Test
  void labelsAndMaskOnOtherGridsGoThroughWorldSpace() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    Path other = new KnownPair(Geometry.FLIPPED).write(folder.resolve("other"), 0);
    Runs.postprocess(folder, result(), "--write", "label_table").expect(0);
    String table = Files.readString(result().resolve("label_table.csv"));
    double spread = Runs.metric(result(), "log_det_sd");

    Files.write(
        folder.resolve("fixed_labels.nii"), Files.readAllBytes(other.resolve("fixed_labels.nii")));
    Grid coarse = Geometry.OBLIQUE.grid();
    Path mask = folder.resolve("mask.nii");
    double[] middle = {11, -23, 7};
    KnownPair.fill(
        NiftiWriter.image(mask, VolumeHeader.image(coarse, 1)),
        coarse,
        p -> new double[] {KnownPair.distance(p, middle) < 2.5 ? 1 : 0});
    Runs.postprocess(folder, result(), "--write", "label_table", "--fixed-mask", mask).expect(0);

    assertThat(result().resolve("label_table.csv")).hasContent(table);
    assertThat(Runs.metric(result(), "log_det_sd")).isLessThan(spread / 2);
    assertThat(pair.gradient(middle).determinant())
        .isBetween(
            Runs.metric(result(), "det_min_anatomy"), Runs.metric(result(), "det_max_anatomy"));
  }

  @Test
  void needsNoHeapForAWholeVolume() throws IOException {
    new KnownPair(Geometry.PLAIN).write(folder, 0);
    Grid large = Geometry.PLAIN.grid(Geometry.SIDE_MM, 7);
    for (String name : List.of("fixed.nii", "moving.nii")) {
      Path fine = folder.resolve("fine.nii");
      try (Scratch scratch = new Scratch(folder);
          Workers workers = new Workers(2)) {
        Volume coarse = ImageFiles.loadScalar(folder.resolve(name), scratch, Progress.SILENT);
        LazyVolume none = Warp.of(Affine.IDENTITY, large, scratch).displacement();
        Resampling.image(coarse, none, Interpolation.LINEAR, 0)
            .drainInto(NiftiWriter.image(fine, VolumeHeader.image(large, 1)), workers);
      }
      Files.move(fine, folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(large.shape().voxels() * Float.BYTES).isGreaterThan(40 << 20);
    Program.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of("-Xmx40m", "-XX:+UseSerialGC", "--add-opens=java.base/java.nio=ALL-UNNAMED"),
            List.of(
                "-cp", System.getProperty("java.class.path"), PostprocessCommand.class.getName()),
            Runs.arguments(folder, result(), "--threads", 2))
        .succeed();
    assertThat(Runs.metric(result(), "dice_mean")).isGreaterThan(0.85);
  }

  @Test
  void aMissingInputIsNamed() throws IOException {
    new KnownPair(Geometry.PLAIN).write(folder, 0);
    Files.delete(folder.resolve("solved/inverse_map.arrow"));
    assertThat(Runs.postprocess(folder, result()).expect(2).err()).contains("inverse_map.arrow");
    assertThat(Runs.run(new PostprocessCommand()).expect(2).err()).contains("--fixed is missing");
    assertThat(result().resolve("metrics.json")).doesNotExist();
  }

  @Test
  void labelsThatMissTheirImageAreNamed() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    pair.write(folder, 0);
    Affine away = Affine.translation(1000, 0, 0).after(pair.fixedGrid.voxelToWorld());
    Grid far = new Grid(pair.fixedGrid.shape(), away);
    KnownPair.fill(
        NiftiWriter.labels(folder.resolve("fixed_labels.nii"), far, new long[] {0, 3}),
        far,
        _ -> new double[] {1});
    assertThat(Runs.warnings(() -> Runs.postprocess(folder, result(), "--write=affine")))
        .contains("fixed_labels.nii: no labelled voxel lies within fixed.nii")
        .doesNotContain("moving");
  }

  @Test
  void anImageThatPreprocessNeverSawIsNamed() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN);
    Path moving = pair.write(folder, 0).resolve("moving.nii");
    Supplier<Outcome> run = () -> Runs.postprocess(folder, result(), "--write=affine");
    assertThat(Runs.warnings(run)).isEmpty();
    KnownPair.fill(
        NiftiWriter.image(moving, VolumeHeader.image(pair.movingGrid, 1)),
        pair.movingGrid,
        _ -> new double[] {0});
    assertThat(Runs.warnings(run)).contains("moving.nii: is not the moving image");
  }
}

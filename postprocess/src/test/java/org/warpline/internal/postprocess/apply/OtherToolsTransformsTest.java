package org.warpline.internal.postprocess.apply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.formats.registration.Flirt;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.statistics.Pearson;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.transform.stored.StoredTransform;

/** The transforms of other tools, against their other forms, h5py and closed forms. */
@Tag("slow")
class OtherToolsTransformsTest {
  private static final String WRITE =
      """
      import h5py, nibabel as nb, numpy as np
      from scipy.spatial.transform import Rotation
      turn = Rotation.from_rotvec([0.2, -0.1, 0.3]).as_matrix()
      grid = nb.affines.from_matvec(turn * [3, 4, 5], [-15, -80, -45])
      shape, lps = (23, 22, 21), np.array([-1, -1, 1])
      p = nb.affines.apply_affine(grid, np.moveaxis(np.indices(shape), 0, -1))
      u = 2 * np.sin(p[..., [1, 2, 0]] / 9) + [1, 2, 3]
      def save(name, values, code=1007, label="", p1=0):
          image = nb.Nifti1Image(np.float32(values), grid)
          image.header["intent_code"], image.header["intent_name"] = code, label
          image.header["intent_p1"] = p1
          nb.save(image, name)
      save("warp.nii", (u * lps)[:, :, :, None])
      save("spm.nii", (p + u)[:, :, :, None], label="Mapping")
      save("y_spm.nii", (p + u)[:, :, :, None], 0)
      save("niftyreg.nii", (p + u)[:, :, :, None], label="NREG_TRANS")
      save("niftyreg_relative.nii", u[:, :, :, None], label="NREG_TRANS", p1=1)
      save("holes.nii", np.where(p > 30, np.nan, p)[:, :, :, None], label="Mapping")
      microns = nb.load("spm.nii")
      microns.header.set_xyzt_units("micron")
      nb.save(microns, "microns.nii")
      other = np.diag([-2.0, 3, 2.5, 1])
      nb.save(nb.Nifti1Image(np.zeros((9, 8, 7), "u1"), other), "in.nii")
      in_fsl = nb.affines.apply_affine(np.abs(other) @ np.linalg.inv(other), p + u)
      ref_fsl = np.moveaxis(np.indices(shape), 0, -1)[::-1] * [3, 4, 5]
      save("fnirt.nii", in_fsl - ref_fsl, 2006)
      save("absolute.nii", in_fsl, 2006)
      matrix = [1.1, 0.1, 0.2, -0.1, 0.9, 0.05, 0, 0.3, 1, 1.5, -2, 3]
      open("affine.txt", "w").write("Transform: AffineTransform_double_3_3\\nParameters: "
          + " ".join(map(str, matrix)) + "\\nFixedParameters: 4 5 6\\n")
      fixed = np.r_[shape, grid[:3, 3] * lps, 3, 4, 5, (lps[:, None] * turn).ravel()]
      for name, kind, dtype, prefix, options in (
              ("chunked", "float", "f4", "Transform", dict(chunks=(1000,), compression="gzip")),
              ("plain", "double", ">f8", "Tranform", {})):
          with h5py.File(name + ".h5", "w") as file:
              for i, (what, values, more) in enumerate((("Composite", None, None),
                      ("Affine", matrix, [4.0, 5, 6]),
                      ("DisplacementField", (u * lps).transpose(2, 1, 0, 3).ravel(), fixed))):
                  group = file.create_group(f"TransformGroup/{i}")
                  group["TransformType"] = [f"{what}Transform_{kind}_3_3"]
                  if i:
                      group[prefix + "FixedParameters"] = more
                      group.create_dataset(prefix + "Parameters", data=np.array(values, dtype),
                                           **(options if i == 2 else {}))
      """;

  @TempDir static Path made;
  @TempDir Path folder;

  @BeforeAll
  static void write() {
    Program.python(List.of("nibabel", "scipy", "h5py"), WRITE).in(made).succeed();
  }

  /** Where fixed points go. */
  private List<double[]> mapped(Object... links) throws IOException {
    Path out = folder.resolve("out.csv");
    Runs.run(new ApplyCommand(), arguments(out, links)).expect(0);
    return Runs.readPoints(out);
  }

  private Object[] arguments(Path out, Object... links) throws IOException {
    Path in = Runs.writePoints(folder.resolve("in.csv"), Runs.fixedPoints(30));
    return Stream.concat(
            Stream.of(links).map(link -> "--transform=" + link),
            Stream.of("--inverse", "--input=" + in, "--out=" + out))
        .toArray();
  }

  private void assertRefused(Object link, String... words) throws IOException {
    Outcome outcome = Runs.run(new ApplyCommand(), arguments(folder.resolve("out.csv"), link));
    assertThat(outcome.expect(2).err()).contains(words);
  }

  private static Outcome compose(Object link, Path out, Object... options) {
    return Runs.run(
        new ComposeCommand(),
        Stream.concat(Stream.of("--transform=" + link, "--out=" + out), Stream.of(options))
            .toArray());
  }

  private static Path shared(String name) {
    return Require.shared("data/transforms/" + name);
  }

  /** An empty image on the grid that an LTA ends at. */
  private Path targetOf(Path lta) {
    Grid grid = StoredTransform.open(lta).fixedGrid().orElseThrow();
    Grid thin = new Grid(new Shape(grid.shape().nx(), 2, 2), grid.voxelToWorld());
    Path image = folder.resolve("target.nii");
    KnownPair.fill(NiftiWriter.image(image, VolumeHeader.image(thin, 1)), thin, _ -> new double[1]);
    return image;
  }

  @ParameterizedTest
  @ValueSource(strings = {"scanner", "fsnative"})
  void theFormsOfOneAffineMovePointsAlikeAndAreWrittenAgain(String space) throws IOException {
    String stem = "nitransforms/from-" + space + "_to-bold_mode-image";
    Path bold = shared("nitransforms/bold.nii.gz");
    Path itk = shared(stem + ".tfm");
    Path target = targetOf(shared(stem + ".lta"));
    List<double[]> expected = mapped(itk);
    String images = ",in=" + bold + ",ref=" + target;
    for (Object link :
        List.of(
            shared(stem + ".lta"),
            shared(stem + "_type-ras2ras.lta"),
            "flirt:" + shared(stem + ".fsl") + images)) {
      assertThat(Runs.largestDistance(mapped(link), expected)).as("%s", link).isLessThan(0.01);
    }

    Path flirt = folder.resolve("ours.fsl");
    compose(itk, flirt, "--reference", target, "--source", bold).expect(0);
    assertThat(numbers(flirt)).containsExactly(numbers(shared(stem + ".fsl")), within(2e-3));
    Path lta = folder.resolve("ours.lta");
    compose(shared(stem + ".lta"), lta).expect(0);
    assertThat(ltaNumbers(lta))
        .containsExactly(ltaNumbers(shared(stem + "_type-ras2ras.lta")), within(2e-3));
    Path back = folder.resolve("back.txt");
    compose(lta, back, "--inverse").expect(0);
    assertThat(Runs.largestDistance(mapped(itk, back), Runs.fixedPoints(30))).isLessThan(0.01);
  }

  private static double[] numbers(Path file) throws IOException {
    return Arrays.stream(Files.readString(file).strip().split("\\s+"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Those of the matrix and of both grids. */
  private static double[] ltaNumbers(Path file) throws IOException {
    String text = Files.readString(file).replaceAll("(?s)^.*?\n1 4 4|\nsubject.*", "");
    return Arrays.stream(text.split("\\s+"))
        .filter(word -> word.matches("-?\\d[-+.\\de]*"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void greedysMatrixTakesFixedToMovingPointsInRas() throws IOException {
    Path matrix =
        Files.writeString(folder.resolve("a.mat"), "0 -1 0 5\n1 0 0 6\n0 0 2 7\n0 0 0 1\n");
    List<double[]> expected =
        Runs.fixedPoints(30).stream()
            .map(p -> new double[] {5 - p[1], 6 + p[0], 7 + 2 * p[2]})
            .toList();
    assertThat(Runs.largestDistance(mapped("greedy:" + matrix), expected)).isLessThan(1e-5);
    compose("greedy:" + matrix, folder.resolve("b.mat"), "--format=greedy").expect(0);
    assertThat(folder.resolve("b.mat")).hasSameTextualContentAs(matrix);
    assertRefused(matrix, "a.mat", "flirt:FILE", "greedy:FILE");
    assertRefused("flirt:" + matrix, "in=MOVING,ref=FIXED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"chunked.h5", "plain.h5"})
  void anHdf5CompositeIsItsFieldAndThenItsAffine(String name) throws IOException {
    Path warp = made.resolve("warp.nii");
    Path affine = made.resolve("affine.txt");
    assertThat(Runs.largestDistance(mapped(made.resolve(name)), mapped(warp, affine)))
        .isLessThan(1e-4);
    assertThat(Runs.largestDistance(mapped(made.resolve(name)), mapped(affine, warp)))
        .isGreaterThan(0.5);
    compose(made.resolve(name), folder.resolve("one.nii")).expect(0);
    compose(warp, folder.resolve("two.nii"), "--transform", affine).expect(0);
    assertThat(
            Runs.largestDifference(
                Runs.read(folder.resolve("one.nii")), Runs.read(folder.resolve("two.nii"))))
        .isLessThan(1e-3);
  }

  @Test
  void readsTheHdf5ThatAntsWrote() throws IOException {
    Path h5 = shared("nitransforms/affine-antsComposite.h5");
    String script =
        """
        import sys, h5py
        member = h5py.File(sys.argv[1])["TransformGroup/1"]
        print("Transform: AffineTransform_double_3_3")
        print("Parameters:", *member["TransformParameters"])
        print("FixedParameters:", *member["TransformFixedParameters"])
        """;
    Path text =
        Files.writeString(
            folder.resolve("a.txt"), Program.python(List.of("h5py"), script, h5).succeed().out());
    assertThat(Runs.largestDistance(mapped(h5), mapped(text))).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@spm.nii",
        "spm:@y_spm.nii",
        "@niftyreg.nii",
        "@niftyreg_relative.nii",
        "fnirt:@fnirt.nii,in=@in.nii",
        "fnirt:@absolute.nii,in=@in.nii,absolute"
      })
  void everyToolsFieldOfOneMapMovesPointsAlike(String link) throws IOException {
    assertThat(
            Runs.largestDistance(
                mapped(link.replace("@", made + "/")), mapped(made.resolve("warp.nii"))))
        .isLessThan(1e-3);
  }

  @Test
  void fnirtsFieldMatchesItsImagesBetterThanFlirtsMatrixAlone() {
    Path src = shared("fsl/src.nii.gz");
    Path ref = shared("fsl/ref.nii.gz");
    double linear =
        correlation("flirt:" + shared("fsl/src2ref.mat") + ",in=" + src + ",ref=" + ref, src, ref);
    assertThat(linear).isGreaterThan(0.8);
    assertThat(
            correlation("fnirt:" + shared("fsl/displacementfield.nii.gz") + ",in=" + src, src, ref))
        .isGreaterThan(linear);
  }

  private double correlation(String link, Path src, Path ref) {
    Path out = folder.resolve("out.nii");
    Runs.apply(Path.of(link), src, out, "--background=-1").expect(0);
    float[] warped = Runs.read(out);
    float[] fixed = Runs.read(ref);
    Pearson reached = new Pearson();
    IntStream.range(0, fixed.length)
        .filter(i -> warped[i] != -1)
        .forEach(i -> reached.add(new float[] {warped[i]}, new float[] {fixed[i]}));
    return reached.correlation();
  }

  @Test
  void whatCannotBeUsedIsRefusedWithItsToolAndTheWay() throws IOException {
    String in = ",in=" + made.resolve("in.nii");
    assertRefused(made.resolve("fnirt.nii"), "FNIRT", "fnirt:FILE,in=MOVING");
    assertRefused("fnirt:" + made.resolve("absolute.nii") + in, "positions", ",absolute");
    assertRefused("fnirt:" + made.resolve("warp.nii") + in, "field of ITK");
    assertRefused(made.resolve("y_spm.nii"), "spm:FILE");
    assertRefused(made.resolve("holes.nii"), "holes.nii", "NaN");
    assertRefused(made.resolve("microns.nii"), "not in millimetres");
    byte[] whole = Files.readAllBytes(made.resolve("chunked.h5"));
    assertRefused(
        Files.write(folder.resolve("cut.h5"), Arrays.copyOf(whole, whole.length / 2)),
        "cut.h5",
        "cut off");
    assertThat(compose(made.resolve("warp.nii"), folder.resolve("a.lta")).expect(2).err())
        .contains("not affine");
    assertThat(compose(made.resolve("affine.txt"), folder.resolve("a.mat")).expect(2).err())
        .contains("--format");
    assertRefused(shared("niftyreg/control.nii.gz"), "NiftyReg", "reg_transform");
    assertRefused(shared("fsl/coefficientfield.nii.gz"), "FNIRT", "fnirtfileutils");
    assertRefused(shared("nitransforms/hmc-itk.tfm"), "a map for each of 8 volumes");
  }

  @Test
  void eachVolumeOfASeriesGetsItsOwnAffineAndTheWarpInOneResampling() throws IOException {
    int volumes = 18;
    Grid grid = Geometry.FLIPPED.grid(120, 0.25);
    Path series = folder.resolve("series.nii");
    // A ramp, which linear interpolation gives exactly, has moved by t / 3 mm in volume t.
    KnownPair.fill(
        NiftiWriter.image(series, VolumeHeader.image(grid, volumes)),
        grid,
        p -> IntStream.range(0, volumes).mapToDouble(t -> p[0] - t / 3.0).toArray());
    StringBuilder list = new StringBuilder();
    Path matrices = Files.createDirectory(folder.resolve("series.mat"));
    for (int t = 0; t < volumes; t++) {
      Affine motion = Affine.translation(t / 3.0, 0, 0);
      list.append(ItkAffine.text(motion));
      Files.writeString(
          matrices.resolve("MAT_00" + t / 10 + t % 10), Flirt.text(motion, grid, grid));
    }
    Path itk = Files.writeString(folder.resolve("motion.txt"), list);
    Grid small = Geometry.PLAIN.grid(12, 1);
    Path reference = folder.resolve("reference.nii");
    KnownPair.fill(
        NiftiWriter.image(reference, VolumeHeader.image(small, 1)), small, _ -> new double[1]);
    Path warp = made.resolve("warp.nii");
    Path out = folder.resolve("out.nii");
    Runs.apply(warp, series, out, "--reference", reference).expect(0);
    float[] still = Runs.read(out, 0);
    for (Object motion : List.of(itk, "flirt:" + matrices + ",in=" + series + ",ref=" + series)) {
      Runs.apply(warp, series, out, "--transform", motion, "--reference", reference).expect(0);
      for (int t = 0; t < volumes; t++) {
        assertThat(Runs.largestDifference(Runs.read(out, t), still)).isLessThan(1e-3);
      }
    }
    assertThat(Runs.apply(itk, reference, out, "--reference", reference).expect(2).err())
        .contains("1 volume(s)", "each of 18");
  }
}

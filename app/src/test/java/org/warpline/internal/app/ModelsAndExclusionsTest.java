package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.app.SmallPair.call;
import static org.warpline.internal.app.SmallPair.timeless;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.api.Model;
import org.warpline.api.Registration;
import org.warpline.api.Result;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.WrittenWarp;

@Tag("slow")
class ModelsAndExclusionsTest {
  private static final double[] LESION_MM = {25, 10, 15};
  private static final double LESION_RADIUS_MM = 20;
  private static final List<String> QUICK = List.of("--preset=fast", "--threads=1", "--quiet");

  @TempDir Path dir;
  private SmallPair pair;
  private Path out;

  @BeforeEach
  void writePair() {
    pair = SmallPair.in(dir);
    out = dir.resolve("out");
  }

  @ParameterizedTest
  @CsvSource({"RIGID, 1, 1", "SIMILARITY, 1.1, 1.1", "AFFINE, 1.1, 0.95"})
  void aLinearModelFindsItsMapAndKeepsToItsFamily(Model model, double scaleX, double scale) {
    Affine truth =
        Affine.translation(9, -6, 4)
            .after(Rotations.about(0.1, -0.15, 0.2))
            .after(Affine.scaling(scaleX, scale, scale));
    Volume image = load(pair.fixed());
    Grid moved = new Grid(image.shape(), truth.after(image.grid().voxelToWorld()));
    Path moving = dir.resolve("moved.nii.gz");
    NiftiWriter.write(moving, new LazyVolume(VolumeHeader.image(moved, 1), image::rows));

    Result result =
        Registration.of(pair.fixed(), moving)
            .model(model)
            .threads(1)
            .option("--write", "warp,affine")
            .run(out);

    Metrics metrics = Json.read(out.resolve("metrics.json"), Metrics.class);
    assertThat(metrics.solver()).isNull();
    assertThat(result.isDoubtful()).isFalse();
    assertThat(metrics.geometry().affineRas().apply(40, -50, 30))
        .containsExactly(truth.apply(40, -50, 30), within(1.5));
    List<Double> stretches = metrics.affineStretches();
    assertThat(stretches.getFirst() / stretches.getLast())
        .isCloseTo(scaleX / scale, within(model == Model.AFFINE ? 0.03 : 1e-6));
    assertThat(metrics.affineScale())
        .isCloseTo(truth.determinant(), within(model == Model.RIGID ? 1e-9 : 0.04));
    assertThat(WrittenWarp.read(out.resolve("warp.nii.gz")).jacobians().toArray()[0])
        .isCloseTo(metrics.affineScale(), within(0.02));
  }

  @Test
  void theStagesGiveALinearModelsResultWithoutASolve() {
    List<String> rigid = List.of("--model=rigid", "--moving-exclude=" + lesion("lesion", 1));
    register(pair.images(), pair.labels(), rigid, "--write=all").expect(0);
    Path prepared = dir.resolve("prepared");
    Path staged = dir.resolve("staged");
    call("warpline-preprocess", pair.images(), rigid, QUICK, "--out", prepared).expect(0);
    List<Object> last =
        List.of(
            pair.images(), pair.labels(), "--prepared", prepared, "--write=all", "--out", staged);
    assertThat(call("warpline-postprocess", last, "--solved", dir).expect(2).err())
        .contains("--model rigid", "leave out --solved");
    call("warpline-postprocess", last, "--threads=1").expect(0);

    assertThat(timeless(staged))
        .containsKeys("inverse_warp.nii.gz", "report.html", "overlap.nii.gz", "velocity.arrow")
        .isEqualTo(timeless(out));
    JsonObject metrics = JsonObject.read(staged.resolve("metrics.json"));
    assertThat(metrics.object("settings"))
        .isEqualTo(JsonObject.read(out.resolve("metrics.json")).object("settings"));
    assertThat(metrics.text("settings", "model")).isEqualTo("rigid");
    assertThat(metrics.has("inputs", "moving_exclude", "sha256")).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"fixed, 0.2", "moving, 7"})
  void anExcludedRegionHasNoWeightWhateverItsValueAndGrid(String side, double label) {
    List<String> images = List.of("--fixed=" + pair.fixed(), "--moving=" + pair.fixed());
    register(
            images,
            "--" + side + "-exclude",
            lesion("lesion", label),
            "--model=rigid",
            "--no-affine",
            "--write=overlap")
        .expect(0);

    Volume weights = load(out.resolve("overlap.nii.gz"));
    double[] inside = valuesWhere(weights, p -> fromLesionMm(p) < LESION_RADIUS_MM);
    double[] around =
        valuesWhere(
            weights,
            p ->
                fromLesionMm(p) > LESION_RADIUS_MM + 18
                    && Math.hypot(Math.hypot(p[0], p[1]), p[2]) < 55);
    assertThat(DoubleStream.of(inside).max().orElseThrow()).isLessThan(0.02);
    assertThat(DoubleStream.of(around).min().orElseThrow()).isGreaterThan(0.98);
  }

  @Test
  void anEmptyRegionChangesNothingAndOneOverAllIsRefused() {
    List<String> options = List.of("--no-affine", "--levels=1", "--iterations=2", "--write=warp");
    register(pair.images(), options).expect(0);
    Map<String, String> without = timeless(out);
    register(pair.images(), options, "--fixed-exclude", lesion("empty", 0)).expect(0);
    assertThat(timeless(out)).isEqualTo(without);
    assertThat(register(pair.images(), "--moving-exclude", pair.moving()).expect(2).err())
        .contains("excludes all");
  }

  @Test
  void aBrightLesionDoesNotSetTheRange() {
    Volume image = load(pair.moving());
    Path bright =
        write(
            "bright",
            image.grid(),
            p -> {
              double[] at = image.grid().voxelToWorld().inverse().apply(p[0], p[1], p[2]);
              float value =
                  image.get(
                      0, (int) Math.rint(at[0]), (int) Math.rint(at[1]), (int) Math.rint(at[2]));
              return fromLesionMm(p) < LESION_RADIUS_MM - 2 ? 8000 : value;
            });
    double healthy = valueAtOne("--moving", pair.moving());
    assertThat(valueAtOne("--moving", bright)).isGreaterThan(1.5 * healthy);
    assertThat(valueAtOne("--moving", bright, "--moving-exclude", lesion("lesion", 1)))
        .isCloseTo(healthy, within(0.02 * healthy));
  }

  private double valueAtOne(Object... moving) {
    call(
            "warpline-preprocess",
            "--fixed",
            pair.fixed(),
            List.of(moving),
            "--no-affine",
            QUICK,
            "--out",
            out)
        .expect(0);
    return Json.read(out.resolve("preprocess.json"), PreprocessSummary.class)
        .moving()
        .channels()
        .getFirst()
        .valueAtOne();
  }

  /** On a grid of its own that is just large enough. */
  private Path lesion(String name, double label) {
    Affine toWorld =
        Affine.translation(LESION_MM[0] + 20, LESION_MM[1] - 20, LESION_MM[2] - 20)
            .after(Affine.scaling(-2, 2, 2));
    return write(
        name,
        new Grid(new Shape(21, 21, 21), toWorld),
        p -> fromLesionMm(p) <= LESION_RADIUS_MM ? label : 0);
  }

  private Path write(String name, Grid grid, ToDoubleFunction<double[]> formula) {
    VolumeSource.Rows rows =
        (_, y, z, into) -> {
          for (int x = 0; x < grid.shape().nx(); x++) {
            into[x] = (float) formula.applyAsDouble(grid.voxelToWorld().apply(x, y, z));
          }
        };
    Path file = dir.resolve(name + ".nii.gz");
    NiftiWriter.write(file, new LazyVolume(VolumeHeader.image(grid, 1), () -> rows));
    return file;
  }

  private static double fromLesionMm(double[] p) {
    return Math.hypot(Math.hypot(p[0] - LESION_MM[0], p[1] - LESION_MM[1]), p[2] - LESION_MM[2]);
  }

  private static double[] valuesWhere(Volume volume, Predicate<double[]> place) {
    int n = SmallPair.SIZE;
    return IntStream.range(0, n * n * n)
        .filter(
            i -> {
              int z = i / n / n;
              return place.test(volume.grid().voxelToWorld().apply(i % n, i / n % n, z));
            })
        .mapToDouble(i -> volume.at(0, i))
        .toArray();
  }

  private static Volume load(Path file) {
    return ImageFiles.loadScalar(file, new Scratch(), Progress.SILENT);
  }

  private Outcome register(Object... arguments) {
    return call("warpline", "register", "--out", out, QUICK, List.of(arguments));
  }
}

package org.warpline.internal.postprocess;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.postprocess.apply.ComposeCommand;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** transformix and plastimatch make of our warps what we make of them. */
@Tag("slow")
class ItkToolsTest {
  @TempDir Path folder;

  /** A parameter file of elastix that applies a warp on its own grid. */
  private Path parameters(Path warp, Grid grid, int order, String more) throws IOException {
    Affine lps = Affine.scaling(-1, -1, 1).after(grid.voxelToWorld());
    return Files.writeString(
        folder.resolve("parameters.txt"),
        String.format(
            Locale.ROOT,
            """
            (Transform "DeformationFieldTransform")
            (DeformationFieldFileName "%s")
            (DeformationFieldInterpolationOrder 1)
            (NumberOfParameters 0)
            (FixedImageDimension 3)
            (MovingImageDimension 3)
            (FixedInternalImagePixelType "float")
            (MovingInternalImagePixelType "float")
            (Size %s)
            (Index 0 0 0)
            (Spacing %s)
            (Origin %s)
            (Direction %s)
            (UseDirectionCosines "true")
            (Resampler "DefaultResampler")
            (ResampleInterpolator "FinalBSplineInterpolator")
            (FinalBSplineInterpolationOrder %d)
            (ResultImageFormat "nii")
            (ResultImagePixelType "float")
            %s
            """,
            warp,
            words(3, axis -> grid.shape().along(axis)),
            words(3, grid::spacingMm),
            words(3, axis -> lps.get(axis, 3)),
            words(9, i -> lps.get(i % 3, i / 3) / grid.spacingMm(i / 3)),
            order,
            more));
  }

  private static String words(int count, IntFunction<Object> word) {
    return IntStream.range(0, count)
        .mapToObj(word)
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  private void transformix(Path parameters, String option, Path input) {
    Program.of(Require.tool("transformix"), "-tp", parameters, option, input, "-out", folder)
        .succeed();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLIPPED", "ANISOTROPIC", "OBLIQUE"})
  void bothReproduceTheWarpedImage(Geometry geometry) throws IOException {
    KnownPair pair = new KnownPair(geometry);
    Path result = folder.resolve("result");
    Runs.postprocess(pair.write(folder, -1000), result, "--write", "warped,warp").expect(0);
    Path warp = result.resolve("warp.nii.gz");
    Path moving = folder.resolve("moving.nii");
    float[] ours = Runs.read(result.resolve("warped.nii.gz"));

    transformix(parameters(warp, pair.fixedGrid, 1, "(DefaultPixelValue -1000)"), "-in", moving);
    assertThat(Runs.largestDifference(Runs.read(folder.resolve("result.nii")), ours))
        .isLessThan(0.01);

    Path theirs = folder.resolve("plastimatch.nii");
    Program.of(Require.tool("plastimatch"), "warp", "--input", moving, "--xf", warp)
        .with("--default-value", -1000, "--algorithm", "itk", "--output-img", theirs)
        .succeed();
    assertThat(Runs.largestDifference(Runs.read(theirs), ours)).isLessThan(0.01);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLIPPED", "OBLIQUE"})
  void pointsAgreeWithTransformixInBothDirections(Geometry geometry) throws IOException {
    KnownPair pair = new KnownPair(geometry);
    Path result = folder.resolve("result");
    Runs.postprocess(pair.write(folder, 0), result, "--write", "warp,inverse_warp").expect(0);
    List<double[]> points = new ArrayList<>(Runs.fixedPoints(50));
    Path in = Runs.writePoints(folder.resolve("in.csv"), points);
    Path out = folder.resolve("out.csv");

    Runs.apply(result, in, out).expect(0);
    List<double[]> theirs = mapped(result.resolve("inverse_warp.nii.gz"), pair.movingGrid, points);
    assertThat(Runs.largestDistance(Runs.readPoints(out), theirs)).isLessThan(1e-4);

    // A warp that is named as a file is read as ITK reads it, also beyond its grid.
    points.add(new double[] {200, 0, 0});
    Runs.apply(result.resolve("warp.nii.gz"), Runs.writePoints(in, points), out, "--inverse")
        .expect(0);
    theirs = mapped(result.resolve("warp.nii.gz"), pair.fixedGrid, points);
    assertThat(Runs.largestDistance(Runs.readPoints(out), theirs)).isLessThan(1e-4);
  }

  @Test
  void transformixAppliesAComposedChainAndItsInverse() throws IOException {
    KnownPair pair = new KnownPair(Geometry.OBLIQUE);
    Path result = folder.resolve("result");
    Runs.postprocess(pair.write(folder, 0), result, "--write", "warp").expect(0);
    Path shift = folder.resolve("shift.txt");
    ItkAffine.write(shift, Affine.translation(1, -2, 3));
    List<double[]> fixed = Runs.fixedPoints(50);
    List<double[]> moving =
        fixed.stream().map(p -> KnownPair.sum(pair.toMoving(p), new double[] {1, -2, 3})).toList();
    Path warp = folder.resolve("composed.nii.gz");
    Runs.run(new ComposeCommand(), "--transform", result, "--transform", shift, "--out", warp)
        .expect(0);
    assertThat(Runs.largestDistance(mapped(warp, pair.fixedGrid, fixed), moving)).isLessThan(0.08);
    Runs.run(
            new ComposeCommand(),
            "--transform",
            result,
            "--transform",
            shift,
            "--out",
            warp,
            "--inverse",
            "--reference",
            folder.resolve("moving.nii"))
        .expect(0);
    assertThat(Runs.largestDistance(mapped(warp, pair.movingGrid, moving), fixed)).isLessThan(0.15);
  }

  private List<double[]> mapped(Path warp, Grid grid, List<double[]> points) throws IOException {
    List<String> lines = new ArrayList<>(List.of("point", String.valueOf(points.size())));
    points.forEach(p -> lines.add(-p[0] + " " + -p[1] + " " + p[2]));
    transformix(
        parameters(warp, grid, 1, ""), "-def", Files.write(folder.resolve("points.txt"), lines));
    return Files.readAllLines(folder.resolve("outputpoints.txt")).stream()
        .map(line -> line.replaceAll(".*OutputPoint = \\[ (.*?) ].*", "$1").split(" "))
        .map(words -> Arrays.stream(words).mapToDouble(Double::parseDouble).toArray())
        .map(lps -> new double[] {-lps[0], -lps[1], lps[2]})
        .toList();
  }

  @Test
  void plastimatchReadsOurAffineAsWeDo() throws IOException {
    KnownPair pair = new KnownPair(Geometry.PLAIN, KnownPair.AFFINE, false, 0);
    Path result = folder.resolve("result");
    Runs.postprocess(pair.write(folder, 0), result, "--write", "warped,affine").expect(0);
    Path field = folder.resolve("field.nii");
    Program.of(Require.tool("plastimatch"), "xf-convert", "--input", result.resolve("affine.txt"))
        .with("--output-type", "vf", "--dim", "32 32 32", "--spacing", "2 2 2")
        .with("--origin", "-42 -8 -24", "--output", field)
        .succeed();
    Path out = folder.resolve("out.nii");
    Runs.apply(field, folder.resolve("moving.nii"), out, "--reference", folder.resolve("fixed.nii"))
        .expect(0);
    assertThat(Runs.largestDifference(Runs.read(out), Runs.read(result.resolve("warped.nii.gz"))))
        .isLessThan(0.3);
  }
}

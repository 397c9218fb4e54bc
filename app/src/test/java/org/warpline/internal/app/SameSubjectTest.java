package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.app.SmallPair.call;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.testing.Program;

@Tag("slow")
class SameSubjectTest {
  private static final double LOSS = 0.057;

  /** A textured body in closed form. Each visit has its own pose, shading and noise. */
  private static final String VISITS =
      """
      import sys, nibabel as nb, numpy as np
      from scipy.spatial.transform import Rotation
      random = np.random.default_rng(1)
      waves, phases = random.normal(0, 0.35, (30, 3)), random.uniform(0, 7, 30)
      grid = np.moveaxis(np.indices((40, 44, 38)), 0, -1) * 2.0 - [39, 43, 37]
      def inside(radius, limit): return 1 / (1 + np.exp((radius - limit) / 0.7))
      for name, loss in ("first", 0), ("same", 0), ("shrunk", float(sys.argv[2])):
          turn = Rotation.from_rotvec(random.uniform(-0.07, 0.07, 3)).as_matrix()
          x = grid @ turn + random.uniform(-2, 2, 3)
          off = x - [4, -3, 2]
          reach = np.exp(-0.5 * (np.maximum(0, np.linalg.norm(off, axis=-1) - 13) / 5) ** 2)
          x = x + ((1 - loss) ** (-1 / 3) - 1) * off * reach[..., None]
          body = inside(np.linalg.norm(x / [1, 1.15, 0.93], axis=-1), 30)
          region = inside(np.linalg.norm(x - [4, -3, 2], axis=-1), 12)
          image = body * (0.9 - 0.5 * region + 0.05 * np.cos(x @ waves.T + phases).sum(-1))
          image *= np.exp(grid @ random.uniform(-0.002, 0.002, 3))
          image += random.normal(0, 0.01, image.shape)
          for kind, values in ("", image), ("_body", body), ("_region", region):
              stored = nb.Nifti1Image(values.astype("f4"), np.diag([2.0, 2, 2, 1]))
              nb.save(stored, f"{sys.argv[1]}/{name}{kind}.nii")
      """;

  private static final String MEASURE =
      """
      import sys, nibabel as nb, numpy as np
      u = nb.load(sys.argv[1]).get_fdata()[:, :, :, 0] * [-1, -1, 1]
      det = np.linalg.det(np.eye(3) + np.stack(np.gradient(u, 2, axis=(0, 1, 2)), -1))
      body, region = (nb.load(sys.argv[2] + k).get_fdata() for k in ("_body.nii", "_region.nii"))
      print(np.average(det, weights=body), np.average(det, weights=region))
      print(np.log(det[body > 0.5]).std())
      """;

  @TempDir static Path dir;

  /** Ratios of volume, by NumPy's differences of the written warp. */
  private record Change(double body, double region, double sdOfLog) {}

  @BeforeAll
  static void generate() {
    Program.python(List.of("nibabel", "scipy"), VISITS, dir, LOSS).succeed();
  }

  @Test
  void noChangeReadsAsNone() {
    Change change = register("first", "same");

    assertThat(change.body).isCloseTo(1, within(0.001));
    assertThat(change.region).isCloseTo(1, within(0.01));
    assertThat(change.sdOfLog).isLessThan(0.03);
  }

  @Test
  void aLossIsFoundAndSwappingInvertsIt() {
    double ratio = register("first", "shrunk").region;

    assertThat((1 - ratio) / LOSS).isBetween(0.75, 1.25);
    assertThat(ratio * register("shrunk", "first").region).isCloseTo(1, within(0.002));
  }

  @Test
  void aPreparedReferenceGivesTheSameBytes() {
    List<String> fixed =
        List.of("--fixed=" + image("first"), "--fixed-exclude=" + image("first_lesion"));
    Program.python(
            List.of("nibabel"),
            "import sys, nibabel as nb; i = nb.load(sys.argv[1]);"
                + " nb.save(nb.Nifti1Image((i.get_fdata() > 0.9).astype('u1'), i.affine), sys.argv[2])",
            image("first_region"),
            image("first_lesion"))
        .succeed();
    List<String> moving = List.of("--moving=" + image("same"), "--same-subject", "--out");
    Path reference = dir.resolve("reference");
    String prepared = "--prepared-reference=" + reference;
    call("warpline-preprocess", "reference", fixed, "--same-subject", "--out", reference).expect(0);
    call("warpline-preprocess", fixed, moving, dir.resolve("direct")).expect(0);
    call("warpline-preprocess", prepared, moving, dir.resolve("staged")).expect(0);

    Map<String, String> direct = SmallPair.contents(dir.resolve("direct"));
    assertThat(direct).containsKey("fixed_mask.arrow");
    assertThat(SmallPair.contents(dir.resolve("staged"))).isEqualTo(direct);
  }

  @Test
  void anAffineModelIsRefused() {
    call(
            "warpline",
            "register",
            pair("first", "same"),
            "--model=affine",
            "--out",
            dir.resolve("no"))
        .expect(2);
  }

  private static Path image(String name) {
    return dir.resolve(name + ".nii");
  }

  private static List<String> pair(String fixed, String moving) {
    return List.of("--fixed=" + image(fixed), "--moving=" + image(moving), "--same-subject");
  }

  private static Change register(String fixed, String moving) {
    Path out = dir.resolve(moving + "_to_" + fixed);
    call("warpline", "register", pair(fixed, moving), "--write=warp", "--quiet", "--out", out)
        .expect(0);
    String printed =
        Program.python(List.of("nibabel"), MEASURE, out.resolve("warp.nii.gz"), dir.resolve(fixed))
            .succeed()
            .out();
    double[] numbers =
        Stream.of(printed.strip().split("\\s+", -1)).mapToDouble(Double::parseDouble).toArray();
    return new Change(numbers[0], numbers[1], numbers[2]);
  }
}

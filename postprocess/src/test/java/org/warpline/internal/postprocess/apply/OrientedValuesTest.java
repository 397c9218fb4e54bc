package org.warpline.internal.postprocess.apply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Grid;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;

/** Tensors, vectors, labels and densities, written and read by nibabel, against closed forms. */
@Tag("slow")
class OrientedValuesTest {
  private static final String SCRIPT =
      """
      import sys, numpy as np, nibabel as nb
      rotation = nb.eulerangles.euler2mat(0.5, -0.3, 0.2)
      own, target = nb.eulerangles.euler2mat(0.2, 0.1, 0.4), np.array([[0, -1.0, 0], [0, 0, 1], [1, 0, 0]])
      def grid(axes, mm, n):
          return nb.affines.from_matvec(axes * mm, -(axes * mm).sum(1) * (n - 1) / 2)
      orders = {"nifti": ([0, 1, 1, 2, 2, 2], [0, 0, 1, 0, 1, 2]),
                "fsl": ([0, 0, 0, 1, 1, 2], [0, 1, 2, 1, 2, 2]),
                "mrtrix": ([0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2])}
      frames = {"nifti": (own, target), "fsl": (own * [-1, 1, 1], target), "mrtrix": (np.eye(3),) * 2}
      # Long along y in the world, and wider along x than along z.
      tensor = np.diag([5e-4, 17e-4, 1e-6])
      # The shear x' = x + y turns y to the diagonal, and the plane z = 0 stays.
      shear, diagonal = np.array([[1.0, 1, 0], [0, 1, 0], [0, 0, 1]]), np.sqrt(0.5)
      eighth = np.array([[diagonal, diagonal, 0], [-diagonal, diagonal, 0], [0, 0, 1]])
      maps = {"rotation": (rotation, rotation), "shear": (shear, eighth)}
      def save(name, values, shape, intent=0, parameters=()):
          image = nb.Nifti1Image(np.float32(np.broadcast_to(values, (16,) * 3 + shape)), grid(own, [2, 3, 4], 16))
          image.header.set_intent(intent, parameters)
          nb.save(image, name + ".nii")
      if sys.argv[1] == "write":
          nb.save(nb.Nifti1Image(np.zeros((5, 5, 5), "u1"), grid(target, [1, 2, 1], 5)), "reference.nii")
          for name, (to_fixed, _) in maps.items():
              np.savetxt(name + ".mat", nb.affines.from_matvec(np.linalg.inv(to_fixed)))
          for name, order in orders.items():
              axes = frames[name][0]
              stored = (axes.T @ tensor @ axes)[order]
              save(name, stored, *(((1, 6), 1005, (3,)) if name == "nifti" else ((6,),)))
          save("vector", [0, -2, 0], (1, 3), 1007)
          save("labels", np.random.default_rng(1).choice([3, 50, 117], (16,) * 3), (), 1002)
      else:
          for map_name, (_, turn) in maps.items():
              for name, order in orders.items():
                  image, axes = nb.load(f"{map_name}_{name}.nii"), frames[name][1]
                  assert image.shape[3:] == nb.load(name + ".nii").shape[3:]
                  expected = (axes.T @ turn @ tensor @ turn.T @ axes)[order]
                  assert np.abs(image.get_fdata() - expected).max() < 1e-8, (map_name, name)
                  found = np.zeros((125, 3, 3))
                  found[:, order[0], order[1]] = found[:, order[1], order[0]] = image.get_fdata().reshape(125, 6)
                  assert np.linalg.eigvalsh(found).min() > 0.99e-6
              assert nb.load(map_name + "_nifti.nii").header.get_intent()[:2] == ("symmetric matrix", (3,))
              image = nb.load(map_name + "_vector.nii")
              assert image.shape[3:] == (1, 3) and image.header["intent_code"] == 1007
              assert np.abs(image.get_fdata() - 2 * turn[:, 1] * [-1, -1, 1]).max() < 1e-5
              image = nb.load(map_name + "_labels.nii")
              assert set(np.unique(image.dataobj)) == {3, 50, 117} and image.header["intent_code"] == 1002
          image = nb.load("unturned.nii")
          assert image.shape[3:] == (1, 3) and (image.get_fdata() == [0, -2, 0]).all()
      """;

  @TempDir Path folder;

  private Outcome apply(String map, String input, String out, Object... options) {
    return Runs.apply(
        Path.of("greedy:" + folder.resolve(map + ".mat")),
        folder.resolve(input + ".nii"),
        folder.resolve(out + ".nii"),
        Stream.concat(Stream.of("--reference", folder.resolve("reference.nii")), Stream.of(options))
            .toArray());
  }

  @Test
  void theyFollowARotationAndAShearAndKeepTheirShapeAndIntent() {
    Program.python(List.of("nibabel"), SCRIPT, "write").in(folder).succeed();
    for (String map : List.of("rotation", "shear")) {
      assertThat(Runs.warnings(() -> apply(map, "nifti", map + "_nifti"))).contains("--frame");
      apply(map, "fsl", map + "_fsl", "--tensors=fsl").expect(0);
      apply(map, "mrtrix", map + "_mrtrix", "--tensors=mrtrix").expect(0);
      apply(map, "vector", map + "_vector", "--vectors").expect(0);
      apply(map, "labels", map + "_labels").expect(0);
    }
    assertThat(Runs.warnings(() -> apply("shear", "vector", "unturned"))).contains("--vectors");
    Program.python(List.of("nibabel"), SCRIPT, "check").in(folder).succeed();
    assertThat(Runs.warnings(() -> apply("shear", "fsl", "out"))).contains("--tensors");
    assertThat(Runs.warnings(() -> apply("shear", "labels", "out", "--interpolation=linear")))
        .contains("blended");
    assertThat(apply("shear", "nifti", "out", "--interpolation=cubic").expect(2).err())
        .contains("negative");
    assertThat(apply("shear", "fsl", "out", "--vectors").expect(2).err())
        .contains("6 values per voxel");
  }

  @Test
  void aTissueMapScaledByTheJacobianKeepsItsTotal() throws IOException {
    KnownPair pair = new KnownPair(Geometry.OBLIQUE);
    Path result = folder.resolve("result");
    Runs.postprocess(pair.write(folder, 0), result, "--write", "warp").expect(0);
    Path moving = folder.resolve("moving.nii");
    Path out = folder.resolve("out.nii");
    double total = total(moving, pair.movingGrid);
    Runs.apply(result, moving, out).expect(0);
    assertThat(Math.abs(total(out, pair.fixedGrid) / total - 1)).isGreaterThan(0.03);
    Runs.apply(result, moving, out, "--scale-by-jacobian").expect(0);
    assertThat(total(out, pair.fixedGrid) / total).isCloseTo(1, within(0.002));
  }

  private static double total(Path image, Grid grid) {
    float[] values = Runs.read(image);
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).sum()
        * Math.abs(grid.voxelToWorld().determinant());
  }
}

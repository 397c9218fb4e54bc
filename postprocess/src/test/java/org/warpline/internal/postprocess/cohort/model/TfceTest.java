package org.warpline.internal.postprocess.cohort.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

@Tag("slow")
class TfceTest {
  /**
   * Has MRtrix compare two groups of smooth noise, and prints its statistic and its enhancement.
   */
  private static final String MRTRIX =
      """
      import json, os, subprocess, sys
      import nibabel, numpy as np
      from scipy import ndimage
      os.chdir(sys.argv[1])
      random = np.random.default_rng(3)
      def save(name, values):
          nibabel.save(nibabel.Nifti1Image(values.astype("f4"), np.eye(4)), name)
      def load(name):
          return nibabel.load(name).get_fdata().ravel("F")
      for i in range(12):
          values = ndimage.gaussian_filter(random.normal(size=(14, 12, 10)), 1)
          values[:5, :6, 2:7] += 0.3 * (i % 2)
          save(f"{i}.nii", values)
      save("mask.nii", random.random((14, 12, 10)) < 0.9)
      open("files.txt", "w").write("".join(f"{i}.nii\\n" for i in range(12)))
      np.savetxt("design.txt", [[1, i % 2] for i in range(12)])
      found = {"mask": load("mask.nii").tolist()}
      for sign, name in ((1, "up"), (-1, "down")):
          np.savetxt("contrast.txt", [[0, sign]])
          subprocess.run([sys.argv[2], "files.txt", "design.txt", "contrast.txt", "mask.nii", name,
                          "-notest", "-nthreads", "0", "-quiet"], check=True)
          for kind in ("Zstat", "tfce"):
              subprocess.run(["mrconvert", "-quiet", f"{name}{kind}.mif", f"{name}{kind}.nii"], check=True)
              found[name + kind] = np.nan_to_num(load(f"{name}{kind}.nii")).tolist()
      print(json.dumps(found))
      """;

  @TempDir private Path folder;

  @Test
  void agreesWithMrtrixOnBothSides() {
    JsonObject theirs =
        JsonObject.parse(
            Program.python(
                    List.of("scipy", "nibabel"), MRTRIX, folder, Require.tool("mrclusterstats"))
                .succeed()
                .out());
    float[] mask = theirs.get(float[].class, "mask");
    float[] statistic = theirs.get(float[].class, "upZstat");
    float[] up = theirs.get(float[].class, "uptfce");
    float[] down = theirs.get(float[].class, "downtfce");
    BitSet inside = new BitSet();
    IntStream.range(0, mask.length).filter(cell -> mask[cell] > 0).forEach(inside::set);
    int[] cells = inside.stream().toArray();
    float[] ours = new float[cells.length];
    for (int site = 0; site < cells.length; site++) {
      ours[site] = statistic[cells[site]];
    }
    float largest = new Tfce(new Neighbours(inside, new Shape(14, 12, 10))).enhance(ours);
    assertThat(largest).isGreaterThan(100);
    for (int site = 0; site < cells.length; site++) {
      // MRtrix leaves the factor dh out of its sum.
      double expected = Tfce.STEP * (up[cells[site]] - down[cells[site]]);
      assertThat((double) ours[site]).isCloseTo(expected, within(1e-5 * Math.abs(expected) + 1e-9));
    }
  }

  private Fit fit(int threads, boolean enhanced) {
    Shape shape = new Shape(12, 12, 12);
    BitSet all = new BitSet();
    all.set(0, 1728);
    List<String> groups = IntStream.range(0, 20).mapToObj(i -> "g" + i % 2).toList();
    Design design =
        Design.of(groups, List.of(new Variable("group", groups)), false, _ -> {}).orElseThrow();
    Random random = new Random(2);
    try (Measurements data = new Measurements(20, 1728, folder);
        Workers workers = new Workers(threads)) {
      for (int sample = 0; sample < 20; sample++) {
        float[] values = new float[1728];
        for (int site = 0; site < values.length; site++) {
          values[site] = (float) random.nextGaussian() - (site < 432 ? sample % 2 : 0);
        }
        data.put(sample, values);
      }
      return new LinearModel(design, design.terms().getFirst(), 4)
          .fit(
              data,
              new Permutations(1100, 1),
              enhanced ? new Neighbours(all, shape) : null,
              workers);
    }
  }

  @Test
  void findsAWideWeakEffectAndGivesTheSameBitsOnAnyThreads() {
    Fit fit = fit(1, true);
    assertThat(IntStream.range(0, 432).filter(fit::isSignificant).count()).isLessThan(20);
    assertThat(IntStream.range(0, 432).filter(fit.byTfce()::isSignificant).count())
        .isGreaterThan(150);
    assertThat(IntStream.range(864, 1728).filter(fit.byTfce()::isSignificant)).isEmpty();
    assertThat(fit(3, true)).usingRecursiveComparison().isEqualTo(fit);
    assertThat(fit(1, false).familywiseP()).isEqualTo(fit.familywiseP());
  }
}

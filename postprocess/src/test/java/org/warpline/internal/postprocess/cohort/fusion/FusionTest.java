package org.warpline.internal.postprocess.cohort.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.cohort.Known;
import org.warpline.internal.postprocess.cohort.field.AnalysisMask;

@Tag("slow")
class FusionTest {
  /** Large enough for two slabs. */
  private static final Grid GRID = new Grid(new Shape(128, 128, 70), Affine.IDENTITY);

  @TempDir private Path folder;
  @AutoClose private final Workers workers = new Workers(2);
  @AutoClose private final Scratch scratch = new Scratch();
  private final List<Path> votes = new ArrayList<>();

  /** Stripes along x, in a block that leaves a border of background. */
  private static double stripes(double[] p, double shift) {
    boolean inside = Math.abs(p[0] - 64) < 56 && Math.abs(p[1] - 64) < 56;
    return inside ? 100 + 40 * Math.sin(p[0] + shift) : 0;
  }

  private Volume volume(ToDoubleFunction<double[]> value) {
    return Known.volume(GRID, value).store(scratch, workers);
  }

  private void vote(AnalysisMask reference, ToDoubleFunction<double[]> image, long[] ids) {
    Path file = folder.resolve(votes.size() + ".zip");
    LocalMismatch penalties = new LocalMismatch(reference, volume(image), workers);
    Votes.write(file, Known.volume(GRID, p -> ids.length - 1), ids, penalties, workers);
    votes.add(file);
  }

  @Test
  void theScanThatMatchesLocallyOutvotesTheOthersWhateverItsBrightnessAndShading() {
    AnalysisMask reference = AnalysisMask.of(volume(p -> stripes(p, 0)), workers);
    long[] many = LongStream.range(0, 300).map(i -> i * 614_454_277).toArray();
    vote(reference, p -> 9000 - 30 * stripes(p, p[1] < 64 ? 0 : 1), many);
    vote(reference, p -> (0.7 + p[2] / 115) * stripes(p, p[1] < 64 ? 1 : 0), new long[] {0, -3});
    vote(reference, p -> stripes(p, 1), new long[] {0, 5});
    vote(reference, p -> stripes(p, -1), new long[] {0, 2, 5});
    Fusion.write(folder.resolve("fused.nii"), GRID, votes, workers);
    LabelVolume fused =
        ImageFiles.loadLabels(folder.resolve("fused.nii"), scratch, Progress.SILENT);
    for (int z : new int[] {0, 63, 64, 69}) {
      assertThat(fused.id((int) fused.indices().get(0, 50, 30, z))).isEqualTo(299 * 614_454_277L);
      assertThat(fused.id((int) fused.indices().get(0, 50, 100, z))).isEqualTo(-3);
      assertThat(fused.id((int) fused.indices().get(0, 0, 0, z)))
          .as("where all match alike, the majority")
          .isEqualTo(5);
    }
  }
}

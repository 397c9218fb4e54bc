package org.warpline.internal.postprocess.cohort.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.cohort.Known;

class FieldTest {
  private static double ramp(double[] p) {
    return p[0] + 2 * p[1] - 3 * p[2];
  }

  @Test
  void cellsAreAsNearToCubesAsTheVoxelsAllow() {
    assertThat(AnalysisGrid.of(new Grid(new Shape(256, 300, 256), Affine.IDENTITY)).cell())
        .isEqualTo(new Shape(2, 2, 2));
    assertThat(
            AnalysisGrid.of(new Grid(new Shape(512, 512, 40), Affine.scaling(0.5, 0.5, 4))).cell())
        .isEqualTo(new Shape(3, 3, 1));
    assertThat(AnalysisGrid.of(Known.GRID).grid()).isEqualTo(Known.GRID);
  }

  @Test
  void aCellHoldsTheMeanOfItsVoxelsAndGivesItBackToThem() {
    AnalysisGrid analysis = new AnalysisGrid(Known.GRID, new Shape(3, 2, 4));
    try (Workers workers = new Workers(2)) {
      CellField field =
          new CellField(
              analysis, analysis.means(Known.volume(Known.GRID, FieldTest::ramp), workers));
      for (int cell = 0; cell < analysis.cells(); cell++) {
        // The last cell along x has one voxel of three, which lies 2 mm from the centre.
        double cut = analysis.position(cell)[0] == 9 ? 2 : 0;
        assertThat((double) field.values()[cell])
            .isCloseTo(ramp(analysis.centreMm(cell)) + cut, within(1e-4));
      }
      float[] voxels = new float[2];
      field.voxels().read(0, new Region(26, 3, 7, 2, 1, 1), voxels);
      int row = (12 + 1) * 10;
      assertThat(voxels).containsExactly(field.values()[row + 8], field.values()[row + 9]);
    }
  }

  @Test
  void smoothingIsRoundInMillimetresAndKeepsAConstant() {
    AnalysisGrid analysis = AnalysisGrid.of(Known.GRID);
    float[] values = new float[analysis.cells()];
    int centre = (10 * 24 + 12) * 28 + 14;
    values[centre] = 1;
    float[] smoothed = new CellField(analysis, values).smoothed(12).values();
    assertThat(smoothed[centre + 3] / smoothed[centre]).isCloseTo(0.5f, within(0.005f));
    assertThat(smoothed[centre - 2 * 28 * 24] / smoothed[centre]).isCloseTo(0.5f, within(0.005f));
    Arrays.fill(values, 4);
    assertThat(new CellField(analysis, values).smoothed(12).values())
        .containsExactly(values, within(1e-5f));
  }

  @Test
  void theForegroundHoldsItsCavitiesAndIgnoresAStrayVoxel() {
    try (Workers workers = new Workers(1);
        Scratch scratch = new Scratch()) {
      Volume shell =
          Known.volume(
                  Known.GRID,
                  p ->
                      Math.abs(Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]) - 15) < 5
                          ? 0
                          : -1000)
              .store(scratch, workers);
      shell.write(0, new Region(7, 12, 10, 1, 1, 1), new float[] {1e9f});
      AnalysisMask foreground = AnalysisMask.of(shell, workers);
      assertThat(15.0 * foreground.cells().cardinality())
          .isCloseTo(4 * Math.PI / 3 * 8000, within(700.0));
      assertThat(foreground.contrast()).isCloseTo(1000, within(5.0));
      assertThat(foreground.centreMm()).containsExactly(new double[3], within(1e-6));
    }
  }
}

package org.warpline.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.intensity.Foreground;

class ViewerGridTest {
  @Test
  void aThinSlabKeepsItsSlicesAndLosesOnlyDetailWithinThem() {
    Grid slab =
        new Grid(new Shape(5, 300, 300), new Affine(0, 0, -0.5, 0, 0, 0.5, 0, 0, 6, 0, 0, 0));
    ViewerGrid grid = of(slab, 50_000);
    assertThat(grid.shown().shape()).isEqualTo(new Shape(100, 100, 5));
    assertThat(grid.spacingMm()).containsExactly(new double[] {1.5, 1.5, 6}, within(0.02));
    assertThat(grid.stored().shape()).isEqualTo(new Shape(5, 100, 100));
  }

  @Test
  void aSmallImageIsCutToItsAnatomyAndNotResampled() {
    try (Scratch scratch = new Scratch()) {
      Grid small = new Grid(new Shape(30, 30, 1), Affine.scaling(2, 2, 2));
      Volume image = scratch.volume(VolumeHeader.image(small, 1));
      float[] ones = new float[100];
      Arrays.fill(ones, 1);
      image.write(0, new Region(5, 0, 0, 10, 10, 1), ones);
      Grid shown = ViewerGrid.of(new Foreground(image, null), 50_000).shown();
      assertThat(shown.shape()).isEqualTo(new Shape(12, 11, 1));
      assertThat(shown.voxelToWorld().apply(1, 1, 0)).containsExactly(10, 2, 0);
    }
  }

  @Test
  void theSidesOfAnObliqueImageNameBothDirections() {
    assertThat(axialSides(10)).containsExactly("L", "R", "A", "P");
    assertThat(axialSides(30)).containsExactly("LP", "RA", "AL", "PR");
    assertThat(axialSides(60)).containsExactly("LA", "RP", "AR", "PL");
  }

  private static List<String> axialSides(double degrees) {
    Grid rotated = new Grid(new Shape(9, 9, 9), Rotations.about(0, 0, Math.toRadians(degrees)));
    return of(rotated, 1000).panes().getFirst().sides();
  }

  private static ViewerGrid of(Grid grid, int voxels) {
    try (Scratch scratch = new Scratch()) {
      return ViewerGrid.of(
          new Foreground(scratch.volume(VolumeHeader.image(grid, 1)), null), voxels);
    }
  }
}

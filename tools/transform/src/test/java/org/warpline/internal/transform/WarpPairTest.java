package org.warpline.internal.transform;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;

class WarpPairTest {
  private static final Grid BOX = new Grid(new Shape(40, 8, 8), Affine.IDENTITY);

  /** The fixed grid ends before x = 20, so nothing tests the map there; the inverse needs it. */
  private static long missesWith(double pushVoxels) {
    try (Scratch scratch = new Scratch();
        Workers workers = new Workers(2)) {
      MemoryStore solved = new MemoryStore(scratch);
      solved.create(Handover.MAP, Warp.header(BOX));
      solved.create(Handover.INVERSE_MAP, Warp.header(BOX));
      Fields.fill(
          solved.sink(Handover.MAP),
          p -> new double[] {pushVoxels * Math.exp(-Math.pow((p[0] - 28) / 2, 2)), 0, 0});
      Grid fixed = new Grid(new Shape(16, 8, 8), Affine.IDENTITY);
      return new WarpPair(solved, Affine.IDENTITY, fixed, null, BOX, scratch, workers)
          .inverseMisses();
    }
  }

  @Test
  void pointsAtWhichTheInverseIsNotFoundAreCounted() {
    assertThat(missesWith(1)).isZero();
    assertThat(missesWith(4)).isPositive();
  }
}

package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Preset;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.PencilDeterminants;

@Tag("slow")
class DetBoundTest {
  /** The velocity is far from zero at the faces, so fading it squeezes the map there. */
  @Test
  void theBoundHoldsForTheMapThatIsWritten() {
    MemoryStore store = Problems.balls(20);
    Space space = Problems.cube(20, 1);
    VolumeHeader padded =
        store
            .source(Handover.FIXED)
            .header()
            .with(Handover.PADDING, "3,3,3")
            .with(Handover.BOUNDARY, Handover.BOUNDARY_ZERO);
    PencilFiles.write(
        store,
        Handover.FIXED,
        padded,
        space.domain().pencils()::points,
        List.of(Problems.field(space, Problems::bentBall)));

    Problems.solve(store, Problems.settings(Preset.PAPER, "--det-bound=0.7 --iterations=3"));

    Field determinant =
        PencilDeterminants.of(
                space,
                VectorField.of(PencilFiles.read(store.source(Handover.MAP), space.domain())::get))
            .central();
    assertThat(determinant.min()).isBetween(0.7, 0.9);
    assertThat(determinant.max()).isBetween(1.1, 1 / 0.7);
  }
}

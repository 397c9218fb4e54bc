package org.warpline.internal.preprocess.align;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.preprocess.anatomy.Thumbnail.Moments;

/** The maps from which a search sets out when the user gives none. */
final class InitialMaps {
  /** Sizes that differ by more than this ratio are tried both as the headers say and matched. */
  private static final double LIKE_SIZE = 1.08;

  /** By about this much matched sizes are off if only one image is stripped of its skull. */
  private static final double HEAD_OVER_BRAIN = 1.35;

  private static final int ROTATION_STEPS = 5;
  private static final double NEAR_ROTATION_RADIANS = Math.toRadians(32);
  private static final double SHIFT_IN_RADII = 0.5;

  private final Moments fixed;
  private final Moments moving;
  private final boolean mayScale;
  private final List<Double> scales;

  InitialMaps(Moments fixed, Moments moving, boolean mayScale) {
    this.fixed = fixed;
    this.moving = moving;
    this.mayScale = mayScale;
    double ratio = moving.radiusMm() / fixed.radiusMm();
    boolean alike = ratio < LIKE_SIZE && 1 / ratio < LIKE_SIZE;
    this.scales = mayScale && !alike ? List.of(1.0, ratio) : List.of(1.0);
  }

  /**
   * Those always followed up: the headers as they are, and centre on centre, also rotated a little
   * or, as when one image shows only a part of the other, shifted.
   */
  List<Affine> likely() {
    List<Affine> starts = new ArrayList<>(List.of(Affine.IDENTITY));
    double reachMm = SHIFT_IN_RADII * Math.max(fixed.radiusMm(), moving.radiusMm());
    for (double scale : scales) {
      starts.add(centred(Affine.IDENTITY, scale));
    }
    if (mayScale) {
      starts.add(centred(Affine.IDENTITY, scales.getLast() * HEAD_OVER_BRAIN));
      starts.add(centred(Affine.IDENTITY, scales.getLast() / HEAD_OVER_BRAIN));
    }
    for (int face = 0; face < 6; face++) {
      double[] rotation = new double[3];
      double[] shift = new double[3];
      rotation[face / 2] = face % 2 == 0 ? NEAR_ROTATION_RADIANS : -NEAR_ROTATION_RADIANS;
      shift[face / 2] = face % 2 == 0 ? reachMm : -reachMm;
      starts.add(centred(Affine.translation(shift[0], shift[1], shift[2]), 1));
      for (double scale : scales) {
        starts.add(centred(Rotations.about(rotation), scale));
      }
    }
    return starts;
  }

  /** Centre on centre in every orientation, 36 degrees apart; the most promising are followed. */
  List<Affine> rotated() {
    List<Affine> starts = new ArrayList<>();
    double step = Math.PI / ROTATION_STEPS;
    for (int x = -ROTATION_STEPS; x <= ROTATION_STEPS; x++) {
      for (int y = -ROTATION_STEPS; y <= ROTATION_STEPS; y++) {
        for (int z = -ROTATION_STEPS; z <= ROTATION_STEPS; z++) {
          int squared = x * x + y * y + z * z;
          if (squared > 1 && squared <= ROTATION_STEPS * ROTATION_STEPS) {
            starts.add(centred(Rotations.about(step * x, step * y, step * z), scales.getLast()));
          }
        }
      }
    }
    return starts;
  }

  private Affine centred(Affine motion, double scale) {
    double[] from = fixed.centreMm();
    double[] to = moving.centreMm();
    return Affine.translation(to[0], to[1], to[2])
        .after(motion)
        .after(Affine.scaling(scale, scale, scale))
        .after(Affine.translation(-from[0], -from[1], -from[2]));
  }
}

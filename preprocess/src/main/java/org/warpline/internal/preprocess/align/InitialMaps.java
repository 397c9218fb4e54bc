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

  private static final double PLACE_REACH_IN_RADII = 0.7;
  private static final int PLACE_STEPS = 5;

  /** About the ratio of a large body to a small one of the same kind. */
  private static final double SIZE_STEP = 1.17;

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

  /**
   * One anatomy at every place within the other: the centre of a brain lies far from that of a head
   * with its neck. There is a group for each of three sizes, as the headers have it rotated, and
   * one for every way to confuse a header's axes.
   */
  List<List<Affine>> translated() {
    List<List<Affine>> groups = new ArrayList<>();
    for (double scale : mayScale ? List.of(1.0, SIZE_STEP, 1 / SIZE_STEP) : List.of(1.0)) {
      groups.add(atEveryPlace(Affine.IDENTITY, scale, PLACE_STEPS));
    }
    groups.add(
        rotationsOfACube().stream()
            .skip(1)
            .flatMap(rotation -> atEveryPlace(rotation, 1, PLACE_STEPS - 2).stream())
            .toList());
    return groups;
  }

  private List<Affine> atEveryPlace(Affine rotation, double scale, int steps) {
    List<Affine> starts = new ArrayList<>();
    double stepMm = PLACE_REACH_IN_RADII * Math.max(fixed.radiusMm(), moving.radiusMm()) / steps;
    for (int x = -steps; x <= steps; x++) {
      for (int y = -steps; y <= steps; y++) {
        for (int z = -steps; z <= steps; z++) {
          if (x * x + y * y + z * z <= steps * steps) {
            starts.add(
                centred(
                    Affine.translation(stepMm * x, stepMm * y, stepMm * z).after(rotation), scale));
          }
        }
      }
    }
    return starts;
  }

  /** The identity first. */
  private static List<Affine> rotationsOfACube() {
    List<Affine> all = new ArrayList<>(List.of(Affine.IDENTITY));
    List<Affine> quarterTurns =
        List.of(
            new Affine(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0),
            new Affine(0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0));
    for (int known = 0; known < all.size(); known++) {
      for (Affine quarter : quarterTurns) {
        Affine next = quarter.after(all.get(known));
        if (!all.contains(next)) {
          all.add(next);
        }
      }
    }
    return all;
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

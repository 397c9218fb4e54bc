package org.warpline.internal.phantom;

import static org.warpline.internal.phantom.Ellipsoid.intersection;
import static org.warpline.internal.phantom.Ellipsoid.length;
import static org.warpline.internal.phantom.Ellipsoid.union;

import java.util.List;
import java.util.Random;

/** A skull-stripped brain with T1 contrast. Paired solids are given for the right side. */
final class Brain implements Anatomy {
  /** The name of label 1, 2, and so on. A label on the right follows its twin on the left. */
  static final List<String> LABEL_NAMES =
      List.of(
          "left white matter",
          "right white matter",
          "left cortex",
          "right cortex",
          "left ventricle",
          "right ventricle",
          "left thalamus",
          "right thalamus",
          "left putamen",
          "right putamen",
          "left caudate",
          "right caudate",
          "cerebellum",
          "brainstem");

  static final int LEFT_THALAMUS = 7;
  private static final int LEFT_WHITE_MATTER = 1;
  private static final int LEFT_CORTEX = 3;
  private static final int LEFT_VENTRICLE = 5;
  private static final int LEFT_PUTAMEN = 9;
  private static final int LEFT_CAUDATE = 11;
  private static final int CEREBELLUM_LABEL = 13;
  private static final int BRAINSTEM_LABEL = 14;

  private static final double FLUID = 0.16;
  private static final double GREY = 0.56;
  private static final double WHITE = 1;

  private static final Ellipsoid CEREBRUM = new Ellipsoid(0, 0, 13, 66, 77, 49);
  private static final Ellipsoid TEMPORAL_LOBE = new Ellipsoid(39, -2, -17, 24, 43, 22);
  private static final Ellipsoid OCCIPITAL_LOBE = new Ellipsoid(20, -44, 2, 33, 33, 30);
  private static final Ellipsoid FRONTAL_LOBE = new Ellipsoid(17, 40, 12, 33, 35, 33);
  private static final Ellipsoid CEREBELLUM = new Ellipsoid(18, -43, -40, 30, 26, 19);
  private static final Ellipsoid BRAINSTEM = new Ellipsoid(0, -13, -38, 12, 12, 30);
  private static final Ellipsoid MIDLINE_CORE = new Ellipsoid(0, -4, 0, 60, 48, 38);
  private static final Ellipsoid THALAMUS = new Ellipsoid(19, -12, 1, 14, 20, 15);
  private static final Ellipsoid PUTAMEN = new Ellipsoid(38, 14, 4, 6, 13, 10);
  private static final Ellipsoid CAUDATE = new Ellipsoid(22, 29, 9, 6, 10, 9);

  private static final double CORTEX_MM = 4.2;
  private static final double SULCUS_DEPTH_MM = 12;
  private static final double SULCUS_HALF_WIDTH_MM = 1.1;
  private static final double FOLD_WAVELENGTH_MM = 46;
  private static final long FOLD_SEED = 11;

  private final Wave[] folds = new Wave[14];
  private final Ellipsoid leftThalamus;
  private final double ventricleRadiusMm;

  Brain(double leftThalamusVolumeRatio, double ventricleScale) {
    Random random = new Random(FOLD_SEED);
    for (int i = 0; i < folds.length; i++) {
      folds[i] = Wave.random(random, FOLD_WAVELENGTH_MM);
    }
    leftThalamus = THALAMUS.scaled(Math.cbrt(leftThalamusVolumeRatio));
    ventricleRadiusMm = 5.2 * ventricleScale;
  }

  @Override
  public void paint(double x, double y, double z, Voxel voxel) {
    int side = x < 0 ? 0 : 1;
    double out = Math.abs(x);
    double narrowed = out * (1 + 0.0016 * y);
    double poles = Math.max(OCCIPITAL_LOBE.depthMm(out, y, z), FRONTAL_LOBE.depthMm(out, y, z));
    double lobes = Math.max(poles, TEMPORAL_LOBE.depthMm(out, y, z));
    double cerebrum = union(CEREBRUM.depthMm(narrowed, y, z), lobes, 6);
    double cerebellum = CEREBELLUM.depthMm(out, y, z);
    double brainstem = BRAINSTEM.depthMm(out, y - 0.22 * (z + 38), z);
    double envelope = union(cerebrum, Math.max(cerebellum, brainstem), 5) + 1.5;
    if (!voxel.touches(envelope)) {
      return;
    }
    voxel.paint(envelope, FLUID, 0);
    double belowPia = belowPia(x, y, z, Math.min(cerebrum, -cerebellum - 2));
    voxel.paint(belowPia, GREY, LEFT_CORTEX + side);
    voxel.paint(belowPia - CORTEX_MM, WHITE, LEFT_WHITE_MATTER + side);
    if (voxel.touches(cerebellum)) {
      double folia = Math.sin(8 * Math.atan2(z - CEREBELLUM.cz(), y - CEREBELLUM.cy()));
      voxel.paint(cerebellum, GREY, CEREBELLUM_LABEL);
      voxel.paint(cerebellum - 8 + 5 * folia, 0.9, CEREBELLUM_LABEL);
    }
    // A white rim gives the thalamus an edge all round, so that its volume can be measured.
    voxel.paint(THALAMUS.depthMm(out, y, z) + 3, WHITE, LEFT_WHITE_MATTER + side);
    voxel.paint(Math.min(brainstem, -18 - z), 0.9, BRAINSTEM_LABEL);
    Ellipsoid thalamus = side == 0 ? leftThalamus : THALAMUS;
    voxel.paint(thalamus.depthMm(out, y, z), 0.6, LEFT_THALAMUS + side);
    voxel.paint(PUTAMEN.depthMm(out, y, z), 0.68, LEFT_PUTAMEN + side);
    voxel.paint(CAUDATE.depthMm(out, y, z), 0.62, LEFT_CAUDATE + side);
    voxel.paint(ventricle(out, y, z), FLUID, LEFT_VENTRICLE + side);
  }

  /** The depth in the cerebrum once the sulci and the fissure between its halves are cut out. */
  private double belowPia(double x, double y, double z, double depthMm) {
    double fissure = length(x, Math.max(0, MIDLINE_CORE.depthMm(0, y, z)), 0) - 1.4;
    double smooth = intersection(depthMm, fissure, 5);
    double belowSulci = Math.max(0, depthMm - SULCUS_DEPTH_MM);
    if (belowSulci > 4 * CORTEX_MM) {
      return smooth;
    }
    double sulcus = length(toSulcusMm(x, y, z), belowSulci, 0) - SULCUS_HALF_WIDTH_MM;
    return intersection(smooth, sulcus, 4);
  }

  /** Sulci are the zeros of waves of one length on the surface, which wind like a maze. */
  private double toSulcusMm(double x, double y, double z) {
    double up = z - CEREBRUM.cz();
    double radius = length(x / CEREBRUM.rx(), y / CEREBRUM.ry(), up / CEREBRUM.rz()) + 1e-9;
    double height = 0;
    double slopeX = 0;
    double slopeY = 0;
    double slopeZ = 0;
    for (Wave fold : folds) {
      double phase = fold.phase(x / radius, y / radius, up / radius);
      double cosine = Math.cos(phase);
      height += Math.sin(phase);
      slopeX += cosine * fold.kx();
      slopeY += cosine * fold.ky();
      slopeZ += cosine * fold.kz();
    }
    double slope = length(length(slopeX, slopeY, slopeZ), height * Math.PI / FOLD_WAVELENGTH_MM, 0);
    return radius * Math.abs(height) / slope;
  }

  /** A tube that arches over the thalamus and turns outwards at the back. */
  private double ventricle(double out, double y, double z) {
    double angle = Math.clamp(Math.atan2(y + 6, 1.45 * z), -1.65, 1.2);
    double centreOut = 8.5 + 5 * Math.max(0, -angle) * Math.max(0, -angle);
    double distance =
        length(0.85 * (out - centreOut), y + 6 - 38 * Math.sin(angle), z - 26.2 * Math.cos(angle));
    return ventricleRadiusMm * (1 - 0.12 * Math.cos(2 * angle)) - distance;
  }
}

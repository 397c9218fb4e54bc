package org.warpline.internal.phantom;

/** One voxel being painted. Tissues mix in its brightness; its label is that of its centre. */
final class Voxel {
  private final double widthMm;
  private double brightness;
  private int label;

  Voxel(double widthMm) {
    this.widthMm = widthMm;
  }

  void clear() {
    brightness = 0;
    label = 0;
  }

  /** Whether a tissue fills any of the voxel. Depth is negative outside the tissue. */
  boolean touches(double depthMm) {
    return depthMm > -0.75 * widthMm;
  }

  /** Covers what was painted before, given how deep inside the tissue the centre lies. */
  void paint(double depthMm, double tissueBrightness, int tissueLabel) {
    double t = Math.clamp(0.5 + depthMm / (1.5 * widthMm), 0, 1);
    brightness += t * t * (3 - 2 * t) * (tissueBrightness - brightness);
    if (depthMm > 0) {
      label = tissueLabel;
    }
  }

  double brightness() {
    return brightness;
  }

  int label() {
    return label;
  }
}

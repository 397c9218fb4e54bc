package org.warpline.internal.postprocess.apply;

import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageStatistics;

/** Values that a float would round. Nearest neighbour must not, since they are mostly ids. */
final class LargeValues {
  private static final double MAX_EXACT = 1 << 24;

  private LargeValues() {}

  /** Reads the file only if its type can hold such values. */
  static boolean occurIn(ImageHeader header) {
    VoxelType type = header.type();
    if (!header.isScaled() && (type == VoxelType.FLOAT32 || type.bytes() <= Short.BYTES)) {
      return false;
    }
    ImageStatistics values = ImageStatistics.of(header);
    return Math.max(-values.min(), values.max()) > MAX_EXACT;
  }

  /** Refuses an image or a fill that cannot take the way of labels. */
  static void requireLabelLike(ImageHeader header, float fill) {
    if (header.isScaled() || !header.type().isInteger() || header.components() > 1) {
      throw Failure.badFile(
          header.file(),
          "holds values beyond 2^24, which nearest would round. For ids use --labels, on one 3D"
              + " volume at a time; for intensities, another --interpolation.");
    }
    if (fill != Math.rint(fill) || Math.abs(fill) >= MAX_EXACT) {
      throw Failure.badFile(
          header.file(),
          "holds values beyond 2^24, which are kept as with --labels."
              + " Give a whole number below 2^24 as --background.");
    }
  }
}

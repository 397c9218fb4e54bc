package org.warpline.internal.transform.stored;

import java.util.List;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.GridBounds;
import org.warpline.internal.transform.Transform;
import org.warpline.internal.transform.stored.StoredTransform.Reading;
import org.warpline.internal.transform.stored.StoredTransform.Space;

/** An ITK displacement field of any tool. */
final class WarpFile {
  private WarpFile() {}

  static StoredTransform open(ImageHeader header) {
    return new StoredTransform(
        new Space(header.grid(), reading -> load(header, reading).withinGrid()),
        new Space(null, reading -> inverse(header, reading)),
        List.of(header.file(), header.dataFile()));
  }

  private static DisplacementField load(ImageHeader header, Reading reading) {
    return DisplacementField.ofWarp(
        ItkWarp.load(header.file(), reading.scratch(), reading.progress()));
  }

  private static Transform inverse(ImageHeader header, Reading reading) {
    Transform inverse = load(header, reading).inverse(reading.misses());
    if (!reading.forPoints()) {
      // The corners of an image reach beyond the grid as a rule, and are background.
      return inverse;
    }
    return inverse.then(
        (x, y, z, count) -> {
          long beyond = new GridBounds(header.grid()).countOutside(x, y, z, count);
          if (beyond > 0) {
            reading
                .progress()
                .warn(
                    header.file()
                        + ": "
                        + beyond
                        + " of "
                        + count
                        + " points land beyond its grid, so their places are extrapolated."
                        + " Are they RAS millimetres, and is the direction right?");
          }
        });
  }
}

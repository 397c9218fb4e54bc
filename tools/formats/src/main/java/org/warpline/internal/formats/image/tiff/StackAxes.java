package org.warpline.internal.formats.image.tiff;

import java.nio.file.Path;
import org.warpline.internal.formats.Limits;

/**
 * How pages run through slices and through components, which are channels and time points.
 *
 * @param inner the components that each slice runs through before the next slice
 * @param outer the times that all slices are run through
 */
record StackAxes(int inner, int slices, int outer) {
  static StackAxes of(Path file, long inner, long slices, long outer) {
    Limits.checkedShape(file, 1, 1, slices, inner);
    Limits.checkedShape(file, 1, 1, slices, outer);
    Limits.checkedShape(file, 1, 1, slices, inner * outer);
    return new StackAxes((int) inner, (int) slices, (int) outer);
  }

  long pages() {
    return (long) components() * slices;
  }

  int components() {
    return inner * outer;
  }

  int slice(int page) {
    return page / inner % slices;
  }

  int component(int page) {
    return page / inner / slices * inner + page % inner;
  }
}

package org.warpline.internal.numerics.field;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;

/** What a rank wants of a distributed array, axis by axis, and the shape of its own array. */
public record Window(Shape array, List<Run> x, List<Run> y, List<Run> z) {
  /** The global indices from {@code source} on go to the local indices from {@code target} on. */
  public record Run(int source, int target, int length) {
    /** The part that a rank with this range has, its source counted from the range's start. */
    Run within(int start, int size) {
      int first = Math.max(source, start);
      int end = Math.min(source + length, start + size);
      return new Run(first - start, target + first - source, Math.max(0, end - first));
    }
  }

  public static Window of(Region region) {
    return new Window(
        new Shape(region.nx(), region.ny(), region.nz()),
        List.of(new Run(region.x0(), 0, region.nx())),
        List.of(new Run(region.y0(), 0, region.ny())),
        List.of(new Run(region.z0(), 0, region.nz())));
  }

  /** A region of a periodic grid with a margin on every side. */
  static Window around(Region region, int margin, Shape periods) {
    Shape array =
        new Shape(region.nx() + 2 * margin, region.ny() + 2 * margin, region.nz() + 2 * margin);
    if (region.voxels() == 0) {
      return new Window(array, List.of(), List.of(), List.of());
    }
    return new Window(
        array,
        wrapped(region.x0() - margin, array.nx(), periods.nx()),
        wrapped(region.y0() - margin, array.ny(), periods.ny()),
        wrapped(region.z0() - margin, array.nz(), periods.nz()));
  }

  private static List<Run> wrapped(int start, int length, int period) {
    List<Run> runs = new ArrayList<>();
    int done = 0;
    while (done < length) {
      int source = Math.floorMod(start + done, period);
      runs.add(new Run(source, done, Math.min(length - done, period - source)));
      done += runs.getLast().length;
    }
    return runs;
  }
}

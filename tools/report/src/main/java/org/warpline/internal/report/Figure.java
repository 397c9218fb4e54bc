package org.warpline.internal.report;

import java.util.List;

/**
 * Pictures of one plane on top of each other, for figure.mustache.
 *
 * @param mesh lines to draw over them, as in {@link SlicePlane#deformedGrid}; may be empty
 */
public record Figure(SlicePlane plane, List<Layer> layers, String mesh) {
  public Figure(SlicePlane plane, Layer... layers) {
    this(plane, List.of(layers), "");
  }

  /**
   * One picture.
   *
   * @param kind its CSS class
   */
  public record Layer(String kind, String description, Embedded png) {
    /** From the pixels of a square. */
    public Layer(String kind, String description, int[] argb) {
      int side = (int) Math.sqrt(argb.length);
      this(kind, description, new Embedded(Png.encode(side, side, argb)));
    }
  }
}

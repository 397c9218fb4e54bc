package org.warpline.internal.imaging;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.warpline.internal.core.Grid;

/**
 * What a volume holds.
 *
 * @param components channels, vector components or time points
 * @param field what the values are, such as "image", "velocity" or "map"
 * @param units their unit, such as "voxel"; empty if they have none
 * @param attributes further facts, kept in the order of their keys
 */
public record VolumeHeader(
    Grid grid, int components, String field, String units, Map<String, String> attributes) {
  public VolumeHeader {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
  }

  /** A plain image. */
  public static VolumeHeader image(Grid grid, int components) {
    return new VolumeHeader(grid, components, "image", "", Map.of());
  }

  /** Another field on the same grid, with the same attributes. */
  public VolumeHeader holding(int newComponents, String newField, String newUnits) {
    return new VolumeHeader(grid, newComponents, newField, newUnits, attributes);
  }

  public VolumeHeader with(String key, String value) {
    Map<String, String> extended = new TreeMap<>(attributes);
    extended.put(key, value);
    return new VolumeHeader(grid, components, field, units, extended);
  }
}

package org.warpline.internal.imaging;

import java.util.Arrays;

/** A reader that remembers the row that it read last, for each component. */
final class LatestRow implements VolumeSource.Rows {
  private final VolumeSource.Rows source;
  private final float[][] rows;
  private final long[] places;

  LatestRow(LazyVolume volume) {
    source = volume.rows();
    rows = new float[volume.header().components()][volume.grid().shape().nx()];
    places = new long[rows.length];
    Arrays.fill(places, -1);
  }

  @Override
  public void read(int component, int y, int z, float[] into) {
    long place = (long) z << Integer.SIZE | y;
    if (places[component] != place) {
      places[component] = place;
      source.read(component, y, z, rows[component]);
    }
    System.arraycopy(rows[component], 0, into, 0, into.length);
  }
}

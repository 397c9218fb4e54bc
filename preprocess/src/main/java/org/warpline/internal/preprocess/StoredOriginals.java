package org.warpline.internal.preprocess;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.pair.Scan;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;

/**
 * The fixed subject on its own grids, in a prepared reference. With --same-subject the box depends
 * on the pair, and the fixed image too is to be resampled only once.
 */
final class StoredOriginals {
  private static final String CHANNEL = "original_";
  private static final String MASK = "original_mask";
  private static final String EXCLUDED = "original_exclude";

  private StoredOriginals() {}

  static List<String> files(int channels) {
    return Stream.concat(
            IntStream.range(0, channels).mapToObj(i -> CHANNEL + i), Stream.of(MASK, EXCLUDED))
        .map(name -> name + ".arrow")
        .toList();
  }

  static void save(Subject fixed, ArrowStore store) {
    for (int i = 0; i < fixed.channels().size(); i++) {
      save(fixed.channels().get(i), store, CHANNEL + i);
    }
    save(fixed.mask(), store, MASK);
    save(fixed.excluded(), store, EXCLUDED);
  }

  private static void save(@Nullable Scan scan, ArrowStore store, String name) {
    if (scan != null) {
      store.create(name, VolumeHeader.image(scan.volume().grid(), scan.volume().components()));
      try (VolumeSink sink = store.sink(name)) {
        Slabs.copy(scan.volume(), sink);
      }
    }
  }

  static Subject load(ArrowStore store, int channels, Scratch scratch) {
    return new Subject(
        IntStream.range(0, channels).mapToObj(i -> load(store, CHANNEL + i, scratch)).toList(),
        store.contains(MASK) ? load(store, MASK, scratch) : null,
        store.contains(EXCLUDED) ? load(store, EXCLUDED, scratch) : null,
        null);
  }

  private static Scan load(ArrowStore store, String name, Scratch scratch) {
    try (VolumeSource source = store.source(name)) {
      return new Scan(store.path(name), Volume.of(source, scratch));
    }
  }
}

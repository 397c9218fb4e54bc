package org.warpline.internal.preprocess;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.imaging.Scratch;

/** One side of a pair: its channels and its mask, in one world but on any grids. */
public record Subject(List<Scan> channels, @Nullable Scan mask) {
  public Subject {
    channels = List.copyOf(channels);
  }

  public static Subject load(
      List<Path> channels, @Nullable Path mask, Scratch scratch, Progress progress) {
    return new Subject(
        channels.stream().map(file -> Scan.load(file, scratch, progress)).toList(),
        mask == null ? null : Scan.load(mask, scratch, progress));
  }

  Path name() {
    return channels.getFirst().file();
  }
}

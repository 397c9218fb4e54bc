package org.warpline.internal.formats.pair;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Volume;

/** One side of a pair: its channels, mask, excluded region and labels, on any grids. */
public record Subject(
    List<Scan> channels, @Nullable Scan mask, @Nullable Scan excluded, @Nullable Labels labels) {
  /** A label image, and the file that messages name it by. */
  public record Labels(Path file, LabelVolume volume) {}

  /** The first channel, which is the one that is aligned, warped and measured. */
  public Volume image() {
    return channels.getFirst().volume();
  }

  public Path name() {
    return channels.getFirst().file();
  }

  public String fileName() {
    return String.valueOf(name().getFileName());
  }

  public @Nullable Volume maskVolume() {
    return mask == null ? null : mask.volume();
  }

  public @Nullable LabelVolume labelVolume() {
    return labels == null ? null : labels.volume;
  }
}

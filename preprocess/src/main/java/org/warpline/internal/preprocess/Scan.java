package org.warpline.internal.preprocess;

import java.nio.file.Path;
import org.warpline.internal.cli.Progress;
import org.warpline.internal.volume.Scratch;
import org.warpline.internal.volume.Volume;
import org.warpline.internal.volume.image.ImageFiles;

/** A 3D image, and the file that messages name it by. */
public record Scan(Path file, Volume volume) {
  public static Scan load(Path file, Scratch scratch, Progress progress) {
    return new Scan(file, ImageFiles.loadScalar(file, scratch, progress));
  }
}

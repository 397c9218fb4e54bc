package org.warpline.internal.formats.pair;

import java.nio.file.Path;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/** A 3D image, and the file that messages name it by. */
public record Scan(Path file, Volume volume) {}

package org.warpline.internal.formats.pair;

import java.nio.file.Path;
import org.warpline.internal.imaging.Volume;

/** A 3D image, and the file that messages name it by. */
public record Scan(Path file, Volume volume) {}

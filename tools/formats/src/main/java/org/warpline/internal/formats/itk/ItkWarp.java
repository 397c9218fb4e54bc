package org.warpline.internal.formats.itk;

import java.nio.file.Path;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeSink;

/**
 * ITK displacement fields: the grid's point p matches p + u(p). In Java u is in RAS millimetres; in
 * a file it is in LPS, unless the NIfTI intent is 1006.
 */
public final class ItkWarp {
  private ItkWarp() {}

  /** Takes the three components in slabs, as a {@link NiftiWriter} does. */
  public static VolumeSink writer(Path file, Grid grid) {
    return NiftiWriter.lpsVectors(file, grid);
  }

  /** The header of a file that must be a displacement field. */
  public static ImageHeader header(Path file) {
    ImageHeader header = ImageFiles.header(file);
    if (header.components() != 3) {
      throw Failure.badFile(
          file,
          "is not a displacement field: it has " + header.components() + " value(s) per voxel");
    }
    if (!header.holdsVectors()) {
      throw Failure.badFile(
          file,
          "is not an ITK displacement field (in NIfTI: size x,y,z,1,3 and intent 1007 or 1006);"
              + " name one of FSL as fnirt:FILE,in=MOVING and one of SPM as spm:FILE, and convert"
              + " one of MRtrix with warpconvert to a deformation, which is like SPM's");
    }
    return header;
  }

  public static Volume load(Path file, Scratch scratch, Progress progress) {
    return ImageFiles.loadRasVectors(header(file), scratch, progress);
  }
}

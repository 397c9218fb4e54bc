package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * What an image file says of itself.
 *
 * @param file as the user named it
 * @param format such as "NIfTI-1"
 * @param volume what loading it gives
 * @param warnings what had to be decided about its geometry
 */
public record ImageHeader(
    Path file, String format, VolumeHeader volume, Storage storage, List<String> warnings) {
  /** The field of a volume whose components are those of a vector in LPS, as ITK has it. */
  public static final String LPS_VECTORS = "lps_vectors";

  public static final String RAS_VECTORS = "ras_vectors";

  /** Attribute of a series: the seconds from one volume to the next. */
  public static final String TIME_STEP_S = "time_step_s";

  /** Attribute of a series: the time of its first volume in seconds, unless that is 0. */
  public static final String TIME_OFFSET_S = "time_offset_s";

  /** Attribute of vectors in a file whose lengths are not in millimetres: the size of its unit. */
  public static final String UNIT_MM = "unit_mm";

  public ImageHeader {
    warnings = List.copyOf(warnings);
  }

  public static VolumeHeader vectors(Grid grid, int components, String field, double unitMm) {
    Map<String, String> unit = unitMm == 1 ? Map.of() : Map.of(UNIT_MM, Double.toString(unitMm));
    return new VolumeHeader(grid, components, field, "", unit);
  }

  public Grid grid() {
    return volume.grid();
  }

  public int components() {
    return volume.components();
  }

  public VoxelType type() {
    return storage.coding().type();
  }

  public boolean isScaled() {
    return storage.coding().isScaled();
  }

  public boolean holdsVectors() {
    return volume.field().equals(LPS_VECTORS) || volume.field().equals(RAS_VECTORS);
  }

  /** The file that holds the voxels, which some formats keep apart from the header. */
  public Path dataFile() {
    return storage.file();
  }

  long dataBytes() {
    return grid().shape().voxels() * components() * type().bytes();
  }

  void forEachRun(Storage.Visitor visitor) {
    try {
      storage.forEachRun(this, visitor);
    } catch (IOException e) {
      throw FileFailures.reading(dataFile(), e);
    }
  }
}

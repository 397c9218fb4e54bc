package org.warpline.internal.formats.table;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.warpline.internal.formats.image.ImageFiles;

/** The columns of a samplesheet that name a file. */
public enum FileRole {
  IMAGE,
  IMAGE_2,
  IMAGE_3,
  IMAGE_4,
  LABELS,
  MASK,
  EXCLUDE,
  REFERENCE,
  INITIAL_AFFINE,
  INITIAL_VELOCITY;

  public static final List<FileRole> CHANNELS = List.of(IMAGE, IMAGE_2, IMAGE_3, IMAGE_4);

  public static final List<String> COLUMNS = Stream.of(values()).map(FileRole::column).toList();

  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its column in a sheet, or -1. An "exclude" that names no image is the user's own trait. */
  public int indexIn(Sheet sheet) {
    int index = sheet.column(column());
    boolean isTrait =
        this == EXCLUDE
            && sheet.rows().stream().noneMatch(row -> ImageFiles.isImageName(row.cell(index)));
    return isTrait ? -1 : index;
  }
}

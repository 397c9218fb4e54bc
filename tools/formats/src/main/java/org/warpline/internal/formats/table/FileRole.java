package org.warpline.internal.formats.table;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The columns of a samplesheet that name a file. */
public enum FileRole {
  IMAGE,
  IMAGE_2,
  IMAGE_3,
  IMAGE_4,
  LABELS,
  MASK,
  REFERENCE,
  INITIAL_AFFINE,
  INITIAL_VELOCITY;

  public static final List<FileRole> CHANNELS = List.of(IMAGE, IMAGE_2, IMAGE_3, IMAGE_4);

  public static final List<String> COLUMNS = Stream.of(values()).map(FileRole::column).toList();

  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }
}

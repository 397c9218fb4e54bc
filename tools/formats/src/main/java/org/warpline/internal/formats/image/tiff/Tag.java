package org.warpline.internal.formats.image.tiff;

/** The tags that bear on the voxels, by TIFF 6.0 and its makers' extensions. */
enum Tag {
  SUBFILE_TYPE(254),
  WIDTH(256),
  LENGTH(257),
  BITS_PER_SAMPLE(258),
  COMPRESSION(259),
  FILL_ORDER(266),
  DESCRIPTION(270),
  STRIP_OFFSETS(273),
  ORIENTATION(274),
  SAMPLES_PER_PIXEL(277),
  ROWS_PER_STRIP(278),
  STRIP_BYTE_COUNTS(279),
  X_RESOLUTION(282),
  Y_RESOLUTION(283),
  PREDICTOR(317),
  TILE_WIDTH(322),
  TILE_LENGTH(323),
  TILE_OFFSETS(324),
  TILE_BYTE_COUNTS(325),
  SAMPLE_FORMAT(339),
  DEPTH(32997),
  ZEISS_LSM(34412);

  private final int code;

  Tag(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }
}

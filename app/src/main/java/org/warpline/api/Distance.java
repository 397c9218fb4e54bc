package org.warpline.api;

/** How a {@link Registration} compares the two images. */
public enum Distance {
  /** Squared differences, for images of one contrast. */
  SSD,
  /** Correlation over the whole image. */
  NCC,
  /** Correlation in small windows. */
  LNCC,
  /** Mutual information, for images of unlike contrasts. */
  MI,
  /** MIND-SSC self-similarity descriptors, for unlike contrasts, also between subjects. */
  MIND,
  /** SSD or MIND, as the aligned images suggest. It is the default. */
  AUTO
}

package org.warpline.internal.formats.pair;

/** A pair as the user gave it. Each fixed channel is compared with the moving one in its place. */
public record Originals(Subject fixed, Subject moving) {
  public Originals {
    PairFiles.requireMatching(fixed.channels().size(), moving.channels().size());
  }
}

package org.warpline.internal.core;

/** A length cut into parts that differ by at most one. Parts may be empty. */
public record Split(int length, int parts) {
  public int start(int part) {
    return (int) ((long) length * part / parts);
  }

  public int size(int part) {
    return start(part + 1) - start(part);
  }

  public int partOf(int index) {
    return (int) ((((long) index + 1) * parts - 1) / length);
  }
}

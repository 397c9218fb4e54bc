package org.warpline.internal.app.samplesheet;

/**
 * Where the user must look to mend a problem.
 *
 * @param order its position in a list of problems
 */
public record Place(long order, String text) {
  /** The command line, or the input as a whole. */
  public static final Place NOWHERE = new Place(0, "");

  static Place row(long number) {
    return new Place(number, "row " + number);
  }
}

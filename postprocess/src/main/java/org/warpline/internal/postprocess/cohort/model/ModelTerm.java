package org.warpline.internal.postprocess.cohort.model;

import java.util.List;

/**
 * One column of the design matrix.
 *
 * @param id a name that is safe in a file name, and unique in its design
 * @param level the level that is compared with the baseline; empty for a numeric variable
 * @param tested whether the term gets maps, or is only adjusted for
 */
public record ModelTerm(
    String id,
    String variable,
    String level,
    String baseline,
    boolean tested,
    List<Double> values) {

  public boolean isNumeric() {
    return level.isEmpty();
  }

  /** What a positive effect means, such as "patient vs control". */
  public String description() {
    if (isNumeric()) {
      return "per unit of " + variable;
    }
    return (variable.equals(Variable.GROUP) ? "" : variable + ": ") + level + " vs " + baseline;
  }

  double[] column() {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}

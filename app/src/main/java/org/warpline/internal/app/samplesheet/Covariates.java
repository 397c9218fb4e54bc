package org.warpline.internal.app.samplesheet;

import java.util.List;
import java.util.Set;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.TraitRules;

/**
 * What --covariates asks for.
 *
 * @param named empty for all columns
 * @param longitudinal whether the columns subject and time are no covariates, but place each scan
 */
public record Covariates(List<String> named, boolean longitudinal) {
  private static final String NONE = "none";

  public Covariates {
    named = named.stream().map(String::strip).filter(name -> !name.isEmpty()).toList();
  }

  public Covariates(List<String> named) {
    this(named, false);
  }

  /** Whether a column, by its key, must hold only numbers if it mostly does. */
  boolean isModelled(String column) {
    return named.isEmpty() || named.stream().map(Sheet::key).anyMatch(column::equals);
  }

  void check(Set<String> traits, Findings findings) {
    for (String name : named) {
      if (Sheet.key(name).equals(NONE)) {
        if (named.size() > 1) {
          findings.problem(Place.NOWHERE, "--covariates takes 'none' only alone.");
        }
      } else if (!traits.contains(Sheet.key(name))) {
        findings.problem(
            Place.NOWHERE,
            "--covariates names '" + name + "', but the columns with values are " + traits + ".");
      }
    }
  }

  /** The covariates among these traits. The group is none: it is in the model anyway. */
  public List<String> among(Set<String> traits) {
    List<String> wanted = named.isEmpty() ? List.copyOf(traits) : named;
    return wanted.stream()
        .map(Sheet::key)
        .filter(name -> traits.contains(name) && !name.equals(TraitRules.GROUP))
        .distinct()
        .toList();
  }
}

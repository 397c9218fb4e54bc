package org.warpline.internal.app.samplesheet;

import java.util.List;
import java.util.Set;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.formats.table.TraitRules;

/**
 * What --covariates asks for.
 *
 * @param named empty for all columns
 */
public record Covariates(List<String> named) {
  private static final String NONE = "none";

  public Covariates {
    named = named.stream().map(String::strip).filter(name -> !name.isEmpty()).toList();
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

package org.warpline.internal.postprocess.cohort.model;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The samples and terms of a linear model with an intercept. It always has full rank: whatever
 * cannot be fitted is left out, with a note.
 *
 * @param rows the positions of the samples in the model, among those offered
 */
public record Design(List<Integer> rows, List<ModelTerm> terms) {
  private static final Set<String> BASELINE_NAMES =
      Set.of("control", "controls", "ctrl", "healthy", "hc", "cn", "wt", "placebo", "sham");
  private static final int MIN_DEGREES_OF_FREEDOM = 2;
  private static final int MAX_GROUPS = 32;
  private static final int LONGEST_ID = 60;
  private static final int NAMES_IN_A_NOTE = 8;

  /**
   * Chooses the model. Earlier variables win over later ones that repeat them.
   *
   * @param insist keep a covariate with many gaps, at the cost of the samples that lack it
   */
  public static Optional<Design> of(
      List<String> samples, List<Variable> variables, boolean insist, Consumer<String> notes) {
    Design design = new Design(IntStream.range(0, samples.size()).boxed().toList(), List.of());
    List<Variable> kept = new ArrayList<>();
    for (Variable variable : variables) {
      if (design.rows.stream().noneMatch(variable::isKnownFor)) {
        continue;
      }
      List<Integer> rows = design.rows;
      Optional<String> defect = defect(variable, rows, insist);
      Design candidate = design;
      kept.add(variable);
      if (defect.isEmpty()) {
        candidate = encode(kept, rows.stream().filter(variable::isKnownFor).toList());
        defect = candidate.obstacle(kept.size(), design.formula());
      }
      if (defect.isPresent()) {
        kept.removeLast();
        notes.accept("'" + variable.name() + "' is not in the model: " + defect.get() + ".");
        continue;
      }
      design = candidate;
      List<String> lacking =
          rows.stream().filter(row -> !variable.isKnownFor(row)).map(samples::get).toList();
      if (!lacking.isEmpty()) {
        notes.accept(
            "Not in the model, for lack of '" + variable.name() + "': " + listed(lacking) + ".");
      }
    }
    return Optional.of(design).filter(found -> !found.testedTerms().isEmpty());
  }

  /** A few names, and the number of the rest. */
  public static String listed(List<String> names) {
    int shown = Math.min(names.size(), NAMES_IN_A_NOTE);
    String rest = shown < names.size() ? " and " + (names.size() - shown) + " more" : "";
    return String.join(", ", names.subList(0, shown)) + rest;
  }

  public int degreesOfFreedom() {
    return rows.size() - terms.size() - 1;
  }

  public List<ModelTerm> testedTerms() {
    return terms.stream().filter(ModelTerm::tested).toList();
  }

  /** The model in words, such as "group + age". */
  public String formula() {
    return terms.stream().map(ModelTerm::variable).distinct().collect(Collectors.joining(" + "));
  }

  private static Optional<String> defect(Variable variable, List<Integer> rows, boolean insist) {
    List<String> known =
        rows.stream().filter(variable::isKnownFor).map(variable.cells()::get).toList();
    List<String> words = known.stream().filter(cell -> !Variable.isNumber(cell)).toList();
    long levels = known.stream().distinct().count();
    if (levels < 2) {
      return Optional.of("it is the same for every sample");
    }
    if (variable.isGroup()) {
      return levels > MAX_GROUPS
          ? Optional.of("it has " + levels + " levels, and at most " + MAX_GROUPS + " are compared")
          : Optional.empty();
    }
    if (!insist && 4 * known.size() < 3 * rows.size()) {
      return Optional.of(
          "only "
              + known.size()
              + " of "
              + rows.size()
              + " samples have a value."
              + " Name it in --covariates to fit those alone");
    }
    if (!words.isEmpty() && 2 * words.size() < known.size()) {
      return Optional.of("it holds numbers, but also '" + words.getFirst() + "'");
    }
    if (!words.isEmpty() && 2 * levels > known.size()) {
      return Optional.of("it has " + levels + " different texts for " + known.size() + " samples");
    }
    return Optional.empty();
  }

  /** Why this design, of so many variables, cannot be fitted although the earlier one could. */
  private Optional<String> obstacle(int variables, String earlier) {
    if (degreesOfFreedom() < MIN_DEGREES_OF_FREEDOM) {
      return Optional.of(rows.size() + " samples are too few to fit it");
    }
    Basis basis = Basis.intercept(rows.size());
    for (ModelTerm term : terms) {
      basis = basis.with(term.column());
    }
    if (basis.columns().size() <= terms.size()
        || terms.stream().map(ModelTerm::variable).distinct().count() < variables) {
      return Optional.of(
          "its effect cannot be told from that of " + (earlier.isEmpty() ? "a constant" : earlier));
    }
    return Optional.empty();
  }

  private static Design encode(List<Variable> variables, List<Integer> rows) {
    List<ModelTerm> terms = new ArrayList<>();
    for (Variable variable : variables) {
      terms.addAll(encode(variable, rows.stream().map(variable.cells()::get).toList(), terms));
    }
    return new Design(rows, List.copyOf(terms));
  }

  private static List<ModelTerm> encode(
      Variable variable, List<String> cells, List<ModelTerm> earlier) {
    String name = variable.name();
    if (!variable.isGroup() && cells.stream().allMatch(Variable::isNumber)) {
      List<Double> values = cells.stream().map(Double::valueOf).toList();
      return values.stream().distinct().count() < 2
          ? List.of()
          : List.of(new ModelTerm(uniqueId(name, earlier), name, "", "", true, values));
    }
    List<String> levels = cells.stream().distinct().sorted().toList();
    String baseline =
        levels.stream()
            .filter(level -> BASELINE_NAMES.contains(level.toLowerCase(Locale.ROOT)))
            .findFirst()
            .orElse(levels.getFirst());
    boolean twoLevels = levels.size() == 2;
    List<ModelTerm> terms = new ArrayList<>(earlier);
    for (String level : levels) {
      if (!level.equals(baseline)) {
        String id = uniqueId(twoLevels ? name : name + "_" + level, terms);
        List<Double> values = cells.stream().map(cell -> cell.equals(level) ? 1.0 : 0.0).toList();
        terms.add(
            new ModelTerm(id, name, level, baseline, twoLevels || variable.isGroup(), values));
      }
    }
    return terms.subList(earlier.size(), terms.size());
  }

  private static String uniqueId(String text, List<ModelTerm> taken) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "_")
            .replaceAll("^_|_$", "");
    String stem =
        plain.isEmpty() ? "term" : plain.substring(0, Math.min(plain.length(), LONGEST_ID));
    Set<String> ids = taken.stream().map(ModelTerm::id).collect(Collectors.toSet());
    String id = stem;
    for (int copy = 2; ids.contains(id); copy++) {
      id = stem + "_" + copy;
    }
    return id;
  }
}

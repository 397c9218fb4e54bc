package org.warpline.internal.postprocess.cohort.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DesignTest {
  private static final List<String> SAMPLES = List.of("a", "b", "c", "d", "e", "f", "g", "h");
  private static final Variable GROUP =
      variable("group", "AD,AD,AD,AD,Control,Control,Control,Control");

  private final List<String> notes = new ArrayList<>();

  private static Variable variable(String name, String cells) {
    return new Variable(name, List.of(cells.split(",", -1)));
  }

  private Optional<Design> design(Variable... variables) {
    return Design.of(SAMPLES, List.of(variables), false, notes::add);
  }

  @Test
  void comparesWithTheControlsAndTellsNumbersFromCategories() {
    Design design =
        design(
                GROUP,
                variable("Âge (years)", "61,70.5,55,6.8e1,59,72,66,63"),
                variable("site", "x,y,z,x,y,z,x,y"))
            .orElseThrow();
    assertThat(design.terms())
        .extracting(ModelTerm::id)
        .containsExactly("group", "age_years", "site_y", "site_z");
    assertThat(design.testedTerms())
        .extracting(ModelTerm::description)
        .containsExactly("AD vs Control", "per unit of Âge (years)");
    assertThat(design.terms().get(1).values()).startsWith(61.0, 70.5, 55.0, 68.0);
    assertThat(design.degreesOfFreedom()).isEqualTo(3);
    assertThat(notes).isEmpty();
  }

  @Test
  void numberedGroupsAreCategoriesWithSafeAndDistinctIds() {
    assertThat(design(variable("group", "1,1,1,2,2,2,3,3")).orElseThrow().testedTerms())
        .extracting(ModelTerm::id)
        .containsExactly("group_2", "group_3");
    assertThat(design(variable("group", "!,!,../x,../x,x,x,X,X")).orElseThrow().terms())
        .extracting(ModelTerm::id)
        .containsExactly("group_x", "group_x_2", "group_x_3");
  }

  @Test
  void leavesOutSamplesWithGapsAndSaysWhich() {
    Design design = design(GROUP, variable("age", "61,NA,55,68,59,72,,63")).orElseThrow();
    assertThat(design.rows()).containsExactly(0, 2, 3, 4, 5, 7);
    assertThat(notes).containsExactly("Not in the model, for lack of 'age': b, g.");
  }

  @Test
  void keepsTheGroupWhenCovariatesCannotBeFitted() {
    Design design =
        design(
                GROUP,
                variable("scanner", "p,p,p,p,q,q,q,q"),
                variable("field", "3,3,3,3,3,3,3,3"),
                variable("age", "61,89+,55,68,59,72,66,63"),
                variable("remark", ",,moved,,,late,,"),
                variable("code", "k1,k2,k3,k4,k5,k6,k7,k8"))
            .orElseThrow();
    assertThat(design.formula()).isEqualTo("group");
    assertThat(design.rows()).hasSize(8);
    assertThat(String.join("\n", notes))
        .contains("'scanner' is not in the model: its effect cannot be told from that of group")
        .contains("'field' is not in the model: it is the same")
        .contains("'age' is not in the model: it holds numbers, but also '89+'")
        .contains("'remark' is not in the model: only 2 of 8")
        .contains("'code' is not in the model: it has 8 different texts");
  }

  @Test
  void aDroppedCovariateCostsNoSample() {
    Design design = design(GROUP, variable("scanner", "p,p,,p,q,q,q,q")).orElseThrow();
    assertThat(design.rows()).hasSize(8);
    assertThat(notes).singleElement().asString().contains("'scanner' is not in the model");
  }

  @Test
  void namedCovariatesStayAtTheCostOfSamples() {
    List<Variable> variables = List.of(GROUP, variable("score", "1,4,2,,,,7,3"));
    assertThat(Design.of(SAMPLES, variables, true, notes::add).orElseThrow().rows()).hasSize(5);
  }

  @Test
  void givesNoModelButTheReasonWhenNothingCanBeFitted() {
    assertThat(design(variable("group", "a,b,c,d,e,f,g,h"))).isEmpty();
    assertThat(design(variable("group", "a,a,a,a,a,a,a,a"))).isEmpty();
    assertThat(design(variable("group", ",,,,,,,"))).isEmpty();
    assertThat(notes)
        .containsExactly(
            "'group' is not in the model: 8 samples are too few to fit it.",
            "'group' is not in the model: it is the same for every sample.");
  }
}

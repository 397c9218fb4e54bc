package org.warpline.internal.formats.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+A1", "-2+3", "@SUM(A1)", "\tx", "\rx", "  =1", "-1,5+A1", "--"})
  void aFormulaBecomesText(String cell) {
    assertThat(Csv.guard(cell)).isEqualTo("'" + cell);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "sub-01",
        "-1.5",
        "+3",
        "-1.0E-5",
        "a=b",
        "-1,5",
        "-1.234,5",
        "+1 234",
        "-1'234.5",
        "-,5e-3",
        "-",
        "+"
      })
  void namesAndNumbersStay(String cell) {
    assertThat(Csv.guard(cell)).isEqualTo(cell);
  }

  @Test
  void aRowQuotesWhatAnySeparatorWouldSplit() {
    assertThat(Csv.row(List.of("a,b", "x;=1", "say \"hi\"", "=1", -0.5, Double.NaN, 7L)))
        .isEqualTo("\"a,b\",\"x;=1\",\"say \"\"hi\"\"\",'=1,-0.5,,7\n");
  }
}

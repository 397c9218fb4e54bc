package org.warpline.internal.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Failure;

class SheetTest {
  @TempDir Path folder;

  private Sheet read(String text, Charset charset) throws IOException {
    Path file = Files.write(folder.resolve("table.csv"), text.getBytes(charset));
    return Sheet.read(file, List.of("name", "x"), 3);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void readsEveryEncoding(String charset, boolean marked) throws IOException {
    Sheet sheet =
        read((marked ? "\uFEFF" : "") + "name,x\r\nZoë €,1\r\n", Charset.forName(charset));
    assertThat(sheet.rows()).containsExactly(new Sheet.Row(2, List.of("Zoë €", "1"), 2));
    assertThat(sheet.codePageGuessed()).isEqualTo(charset.startsWith("windows"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,x\n\"a,b\",1.5",
        "sep=;\nName;X\na,b;1,5\n",
        "NAME\tx\t\ra,b\t1,5\t\r",
        "Study 4, by name\n\n name , x ,,\n,,\n \"a,b\" ,\u00A01.5\nname,x\n\n",
        "\"name\";\"x\"\n\"a,b\";=\"1,5\"\n"
      })
  void findsTheTableInAnyLayout(String text) throws IOException {
    Sheet sheet = read(text, UTF_8);
    assertThat(sheet.rows()).hasSize(1);
    assertThat(sheet.rows().getFirst().cell(sheet.column("name"))).isEqualTo("a,b");
    assertThat(sheet.numbers(1).require(sheet.rows().getFirst(), sheet.column("x"))).isEqualTo(1.5);
  }

  @Test
  void numbersRowsAsASpreadsheetDoes() throws IOException {
    Sheet sheet = read("title\n\nname,x\n\"two\nlines\",1\n\nb,2\n", UTF_8);
    assertThat(sheet.rows()).extracting(Sheet.Row::number).containsExactly(4L, 6L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.234,5|1234.5",
        "1,234.5|1234.5",
        "1 234,5|1234.5",
        "\u22122,5E-1|-0.25",
        "1,234|1.234",
        "1.234|1.234",
        "0,125|0.125",
        ".5|0.5",
        "1.234.567|1234567"
      })
  void readsNumbersOfAnyLocale(String cell, double value) throws IOException {
    assertThat(read("name;x\na;" + cell, UTF_8).numbers(1).parse(cell)).hasValue(value);
  }

  @Test
  void doesNotGuessBetweenThousandsAndDecimals() throws IOException {
    Sheet sheet = read("name,x\na,\"1,234\"\nb,2.5\n", UTF_8);
    assertThatThrownBy(() -> sheet.numbers(1).require(sheet.rows().getFirst(), 1))
        .hasMessageContaining("row 2: x '1,234' may have");
    assertThat(read("name;x\na;1.234\nb;2,5", UTF_8).numbers(1).parse("1.234")).isEmpty();
    assertThat(read("name;x\na;1.234\nb;1.002,5", UTF_8).numbers(1).parse("1.234")).hasValue(1234);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,y/a,1|row 1: the header has no column x",
        "a,1|no header row",
        "name,x/a,1/\"b,2/c,3|row 3: a cell starts with a quote",
        "name,x/a,1/b,2/c,3/d,4|limit of 3 rows",
        "/|is empty"
      })
  void namesTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('/', '\n'), UTF_8))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("table.csv", cause);
  }

  @Test
  void aCommentIsTheHeaderIfThereIsNoOther() throws IOException {
    assertThat(read("# name,x\na,1\n", UTF_8).columns()).containsExactly("name", "x");
    assertThat(read("# name,x\nx,name\n1,a\n", UTF_8).columns()).containsExactly("x", "name");
  }
}

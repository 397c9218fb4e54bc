package org.warpline.internal.formats.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.warpline.internal.formats.image.ImageFiles;

/** Which columns of a samplesheet are the group and covariates, and what their cells mean. */
public final class TraitRules {
  public static final String GROUP = "group";

  /** They identify a row and explain nothing. */
  private static final Set<String> NO_TRAITS =
      Set.of("", "sample", "participant_id", "id", "row", "folder");

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "-", ".");

  private TraitRules() {}

  /** The columns of traits. One that would be, but names images, is handed to {@code ofImages}. */
  public static int[] columns(Sheet sheet, Consumer<String> ofImages) {
    IntStream.Builder traits = IntStream.builder();
    for (int column : IntStream.range(0, sheet.columns().size()).toArray()) {
      String name = sheet.header().cell(column);
      if (!isTrait(Sheet.key(name), sheet)) {
        continue;
      }
      if (sheet.rows().stream().anyMatch(row -> ImageFiles.isImageName(row.cell(column)))) {
        ofImages.accept(name);
      } else {
        traits.add(column);
      }
    }
    return traits.build().toArray();
  }

  /** A number as every table of traits spells it. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static boolean isTrait(String key, Sheet sheet) {
    return !NO_TRAITS.contains(key)
        && !key.startsWith("_")
        && Stream.of(FileRole.values())
            .noneMatch(role -> role.column().equals(key) && role.indexIn(sheet) >= 0);
  }

  public static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /**
   * Gives each cell of a column as its category, or "" if it is missing. "Control" and "control"
   * are one, in a spelling that does not depend on the rows' order.
   */
  public static UnaryOperator<String> categories(Sheet sheet, int column) {
    Map<String, String> spellings = new HashMap<>();
    for (Sheet.Row row : sheet.rows()) {
      if (!isMissing(row.cell(column))) {
        String cell = withoutSlips(row.cell(column));
        spellings.merge(folded(cell), cell, (a, b) -> a.compareTo(b) >= 0 ? a : b);
      }
    }
    return cell -> isMissing(cell) ? "" : spellings.getOrDefault(folded(withoutSlips(cell)), "");
  }

  private static String folded(String cell) {
    return cell.toLowerCase(Locale.ROOT);
  }

  /** Full-width letters or a closing full stop would make a group of one. */
  private static String withoutSlips(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC).replaceFirst("(?<=\\p{L})\\.$", "");
  }
}

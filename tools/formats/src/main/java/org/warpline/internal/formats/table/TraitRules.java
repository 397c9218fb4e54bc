package org.warpline.internal.formats.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** The levels that BIDS also lets a first letter stand for. */
  private static final Map<String, List<String>> ABBREVIATED =
      Map.of(
          "sex",
          List.of("female", "male", "other"),
          "gender",
          List.of("female", "male", "other"),
          "handedness",
          List.of("left", "right", "ambidextrous"));

  private static final Pattern CAPPED_AGE = Pattern.compile("(\\d{2})\\h?\\+");

  private TraitRules() {}

  /** An age that is capped for privacy, such as 89+, counts as its cap. */
  public static String uncapped(String column, String cell) {
    Matcher capped = CAPPED_AGE.matcher(cell);
    return List.of(Sheet.key(column).split("_", -1)).contains("age") && capped.matches()
        ? capped.group(1)
        : cell;
  }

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
   * are one, as are "M" and "male", and 1 and 1.0, in a spelling that does not depend on the rows'
   * order.
   */
  public static UnaryOperator<String> categories(Sheet sheet, int column) {
    Map<String, String> spellings = new HashMap<>();
    List<String> words =
        ABBREVIATED.getOrDefault(Sheet.key(sheet.header().cell(column)), List.of());
    for (Sheet.Row row : sheet.rows()) {
      if (!isMissing(row.cell(column))) {
        String cell = withoutSlips(row.cell(column));
        spellings.merge(folded(cell, words), cell, (a, b) -> a.compareTo(b) >= 0 ? a : b);
      }
    }
    return cell ->
        isMissing(cell) ? "" : spellings.getOrDefault(folded(withoutSlips(cell), words), "");
  }

  private static String folded(String cell, List<String> words) {
    String lower = cell.toLowerCase(Locale.ROOT);
    return words.stream()
        .filter(word -> lower.length() == 1 && word.startsWith(lower))
        .findFirst()
        .orElse(lower);
  }

  /**
   * Full-width letters, a closing full stop or the ".0" of a data frame would make a group of one.
   */
  private static String withoutSlips(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC)
        .replaceFirst("(?<=\\p{L})\\.$", "")
        .replaceFirst("^(-?\\d+)[.,]00?$", "$1");
  }
}

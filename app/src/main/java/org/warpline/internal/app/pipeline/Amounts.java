package org.warpline.internal.app.pipeline;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Memory and time as Nextflow users write them: 8GB, '8 GB', 8.GB, 90m, '1d 12h'. */
final class Amounts {
  private static final Pattern PART =
      Pattern.compile("\\G\\s*(\\d{1,9}(?:\\.\\d+)?)[. ]?\\s*([a-z]+)");

  private Amounts() {}

  private static long total(String text, Map<String, Double> units, String example) {
    Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
    double total = 0;
    int end = 0;
    while (part.find() && units.containsKey(part.group(2))) {
      total += Double.parseDouble(part.group(1)) * units.getOrDefault(part.group(2), 0.0);
      end = part.end();
    }
    if (end != text.length() || total <= 0) {
      throw new TypeConversionException("'" + text + "' is not an amount such as " + example);
    }
    return (long) Math.ceil(total);
  }

  static final class Megabytes implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return total(text, Map.of("mb", 1.0, "gb", 1024.0, "tb", 1024.0 * 1024), "64GB");
    }
  }

  static final class Minutes implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return total(text, Map.of("m", 1.0, "min", 1.0, "h", 60.0, "d", 1440.0), "12h");
    }
  }
}

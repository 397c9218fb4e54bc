package org.warpline.internal.report;

import com.samskivert.mustache.DefaultCollector;
import com.samskivert.mustache.Mustache;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Provenance;

/**
 * Fills Mustache templates. Every value is escaped, and a name that the model lacks is an error. A
 * template chooses how a number is written, as in {@code {{dice.decimals3}}}.
 */
public final class Page {
  private static final Map<String, DoubleFunction<String>> NUMBER_FORMATS =
      Map.of(
          "decimals0", value -> decimals(value, 0),
          "decimals1", value -> decimals(value, 1),
          "decimals2", value -> decimals(value, 2),
          "decimals3", value -> decimals(value, 3),
          "digits2", value -> digits(value, 2),
          "digits4", value -> digits(value, 4),
          "signed", value -> (value < 0 ? "" : "+") + decimals(value, Math.abs(value) < 1 ? 2 : 1));

  private Page() {}

  /** The template and its parts lie beside the model's class, or else beside this one. */
  public static byte[] render(String template, Object model) {
    Utf8Pieces page = new Utf8Pieces();
    Mustache.compiler()
        .strictSections(true)
        .withCollector(new NumberFormats())
        .withLoader(name -> open(model.getClass(), name))
        .loadTemplate(template)
        .execute(new Frame(Provenance.version(), model), page);
    return page.bytes.toByteArray();
  }

  public static void write(Path file, byte[] page) {
    try {
      Files.write(file, page);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  record Frame(String version, Object page) {}

  private static Reader open(Class<?> beside, String name) {
    String file = name.contains(".") ? name : name + ".mustache";
    InputStream own = beside.getResourceAsStream(file);
    InputStream found = own == null ? Page.class.getResourceAsStream(file) : own;
    return new InputStreamReader(Objects.requireNonNull(found, file), StandardCharsets.UTF_8);
  }

  /** A number with so many decimals. */
  public static String decimals(double value, int count) {
    return BigDecimal.valueOf(value).setScale(count, RoundingMode.HALF_UP).toPlainString();
  }

  private static String digits(double value, int count) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(count)).stripTrailingZeros();
    return Math.abs(value) < 1 ? rounded.toString() : rounded.toPlainString();
  }

  /** Encodes each piece by itself, since megabytes of plain ASCII are then merely copied. */
  private static final class Utf8Pieces extends Writer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @Override
    public void write(String text) {
      bytes.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void write(char[] text, int offset, int length) {
      write(new String(text, offset, length));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }

  /** A number that is not finite is written as a dash. */
  private static final class NumberFormats extends DefaultCollector {
    @Override
    public Mustache.@Nullable VariableFetcher createFetcher(Object context, String name) {
      if (name.contains(".")) {
        // A path is first tried as one name, which would cost several exceptions each time.
        return null;
      }
      DoubleFunction<String> format = NUMBER_FORMATS.get(name);
      if (format == null || !(context instanceof Number)) {
        return super.createFetcher(context, name);
      }
      return (number, _) -> {
        double value = ((Number) number).doubleValue();
        return Double.isFinite(value) ? format.apply(value) : "–";
      };
    }
  }
}

package org.warpline.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Provenance;

/** The frame of every page, and text that stays text in it. */
public final class Html {
  private Html() {}

  /** Makes any text safe between tags and inside a quoted attribute. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> safe.append("&amp;");
        case '<' -> safe.append("&lt;");
        case '>' -> safe.append("&gt;");
        case '"' -> safe.append("&quot;");
        case '\'' -> safe.append("&#39;");
        default -> safe.append(c);
      }
    }
    return safe.toString();
  }

  /** Fills a pattern as {@link String#format} does, alike in every locale. It escapes nothing. */
  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** A number with so many decimals, or a dash if it is not finite. */
  public static String number(double value, int decimals) {
    return Double.isFinite(value) ? format("%." + decimals + "f", value) : "–";
  }

  /** One figure in a {@code <div class="figures">}. All three are text. */
  public static String figure(String name, String value, String note) {
    return format(
        "<div><span>%s</span><b>%s</b><small>%s</small></div>\n",
        escape(name), escape(value), escape(note));
  }

  /**
   * A whole page, with the shared style sheet.
   *
   * @param title text
   * @param style further CSS
   * @param body HTML
   */
  public static String page(String title, String style, String body) {
    // The empty icon keeps a browser from asking a server for one.
    return format(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>%s</title>
        <style>
        %s%s</style>
        </head>
        <body>
        <main>
        %s</main>
        <footer>Warpline %s</footer>
        </body>
        </html>
        """,
        escape(title), resource(Html.class, "page.css"), style, body, escape(Provenance.version()));
  }

  /** A text file that is packed beside a class. */
  public static String resource(Class<?> beside, String name) {
    try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void write(Path file, String page) {
    try {
      Files.write(file, page.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }
}

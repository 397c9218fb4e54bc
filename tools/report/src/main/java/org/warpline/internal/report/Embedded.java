package org.warpline.internal.report;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.Writer;
import java.util.Base64;

/**
 * Bytes inside a page, so that it needs no other file. An empty section writes them in Base64,
 * which has no markup in it, so that megabytes need not be searched for any.
 */
public record Embedded(byte[] bytes) implements Mustache.Lambda {
  @Override
  public void execute(Template.Fragment section, Writer page) throws IOException {
    page.write(Base64.getEncoder().encodeToString(bytes));
  }

  /** What they add to the page. */
  public long characters() {
    return 4L * Math.ceilDiv(bytes.length, 3);
  }
}

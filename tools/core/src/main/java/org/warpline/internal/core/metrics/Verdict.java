package org.warpline.internal.core.metrics;

import java.util.List;
import org.warpline.internal.core.Json;

/**
 * Whether a registration can be trusted.
 *
 * @param reasons why not, each ending in the next thing to try
 */
public record Verdict(
    @Json.Key("verdict") Status status, @Json.Key("verdict_reasons") List<String> reasons) {
  /** The text in metrics.json. */
  public enum Status {
    OK,
    DOUBTFUL
  }

  public static Verdict of(List<String> reasons) {
    return new Verdict(reasons.isEmpty() ? Status.OK : Status.DOUBTFUL, List.copyOf(reasons));
  }

  public boolean doubtful() {
    return status == Status.DOUBTFUL;
  }
}

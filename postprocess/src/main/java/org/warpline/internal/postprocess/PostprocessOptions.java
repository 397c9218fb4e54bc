package org.warpline.internal.postprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options of stage 3, for every command that runs it. */
public final class PostprocessOptions {
  @Option(
      names = "--write",
      paramLabel = "NAME",
      split = ",",
      description = {
        "What to write beside metrics.json. Without it, 'default': warped, warped_labels, warp,"
            + " inverse_warp, affine, jacobian, velocity, report, label_table.",
        "On request, or with 'all': log_jacobian, log_jacobian_nonaffine, displacement, strain,"
            + " residual_before, residual_after, inverse_error."
      })
  private List<String> names = new ArrayList<>();

  /** Refuses unknown names and outputs that lack their labels, so call it before the solve. */
  public Set<Output> outputs(boolean hasFixedLabels, boolean hasMovingLabels) {
    return Output.named(
        names.isEmpty() ? List.of("default") : names, hasFixedLabels, hasMovingLabels);
  }
}

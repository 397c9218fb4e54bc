package org.warpline.api;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.metrics.Verdict;
import org.warpline.internal.core.output.OutputFolder;

/** A finished registration: a folder from {@link Registration}, a command or the pipeline. */
public final class Result {
  private final Path folder;
  private final JsonObject metrics;

  private Result(Path folder, JsonObject metrics) {
    this.folder = folder;
    this.metrics = metrics;
  }

  /**
   * Opens a result folder.
   *
   * @param folder the folder with {@code metrics.json}
   * @return the result
   * @throws WarplineException if the folder holds no whole result
   */
  public static Result open(Path folder) {
    return WarplineException.around(
        () -> new Result(folder, JsonObject.read(folder.resolve(OutputFolder.METRICS))));
  }

  /**
   * Tells where the files are.
   *
   * @return the folder
   */
  public Path folder() {
    return folder;
  }

  /**
   * Reads a number of {@code metrics.json}.
   *
   * @param key such as {@code "dice_mean"}, {@code "det_min"} or {@code "folds"}
   * @return the number; empty if there is none, as for Dice without labels on both sides
   */
  public OptionalDouble metric(String key) {
    return metrics.toMap().get(key) instanceof Number value
        ? OptionalDouble.of(value.doubleValue())
        : OptionalDouble.empty();
  }

  /**
   * Tells whether the registration probably went wrong.
   *
   * @return true if the verdict is doubtful; false if it is ok, or if the folder has none
   */
  public boolean isDoubtful() {
    return metrics.has("verdict") && metrics.as(Verdict.class).doubtful();
  }

  /**
   * Tells why the result is doubtful.
   *
   * @return the reasons, each with the next thing to try; empty if it is not
   */
  public List<String> verdictReasons() {
    return isDoubtful() ? metrics.as(Verdict.class).reasons() : List.of();
  }

  /**
   * Gives the map that was found.
   *
   * @return the mapping from the moving to the fixed space
   * @throws WarplineException if the result was written without a warp
   */
  public Mapping mapping() {
    return Mapping.open(folder);
  }
}

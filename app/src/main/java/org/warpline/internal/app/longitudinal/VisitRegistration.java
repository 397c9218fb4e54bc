package org.warpline.internal.app.longitudinal;

import java.util.List;
import org.warpline.internal.app.register.PairRegistration;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.SolverOptions;
import org.warpline.internal.solver.SolverSettings;

/** How the visits of one subject are registered. */
public final class VisitRegistration {
  private VisitRegistration() {}

  /** The options that the user may set for it. */
  public static OptionGroup[] options() {
    return new OptionGroup[] {
      SharedOptions.MAP, PreprocessOptions.GROUP, SolverOptions.GROUP, ImageReading.GROUP
    };
  }

  /** The options of a visit's registration to the average, checked. */
  public static OptionValues deformable(OptionValues given) {
    OptionValues values =
        fixed("--same-subject", "--write=warp,inverse_warp,affine,jacobian,report").over(given);
    if (!PreprocessSettings.of(values).deformable() || given.get(SharedOptions.INCOMPRESSIBLE)) {
      throw Failure.badCall(
          "visits need a map that can change volumes: leave out --model and --incompressible");
    }
    SolverSettings.of(values);
    return values;
  }

  /** The options of the rigid alignment of two visits. */
  static OptionValues rigid(OptionValues given) {
    List<String> kept = given.arguments(ImageReading.GROUP, SharedOptions.RUNNING);
    return fixed("--model=rigid", "--preset=fast", "--write=metrics")
        .over(OptionValues.parse(kept, ImageReading.GROUP, SharedOptions.RUNNING));
  }

  private static OptionValues fixed(String... arguments) {
    return OptionValues.parse(List.of(arguments), PairRegistration.options());
  }
}

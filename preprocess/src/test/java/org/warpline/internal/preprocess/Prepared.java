package org.warpline.internal.preprocess;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.Subject;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;

/** What one run of the stage leaves. */
record Prepared(Affine affine, MemoryStore store, List<String> warnings) {
  static final PreprocessSettings ALIGNED =
      PreprocessSettings.of(OptionValues.NONE.with(SharedOptions.PRESET, Preset.FAST));
  static final PreprocessSettings AS_IS = ALIGNED.with(PreprocessOptions.NO_AFFINE, true);

  static Prepared of(Volume fixed, Volume moving, PreprocessSettings settings) {
    return of(Images.subject(fixed), Images.subject(moving), settings);
  }

  static Prepared of(Subject fixed, Subject moving, PreprocessSettings settings) {
    List<String> warnings = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {}

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    MemoryStore store = new MemoryStore(new Scratch());
    Originals inputs = new Originals(fixed, moving);
    Affine affine =
        Preprocess.run(inputs, settings, store, new Scratch(), Images.WORKERS, progress)
            .affineRas();
    return new Prepared(affine, store, warnings);
  }

  Grid box() {
    return store.source(Handover.FIXED).grid();
  }

  float[] values(String name) {
    return Images.values(store.source(name), 0);
  }

  /** The value of a stored volume at a point of the fixed world; NaN outside the box. */
  float at(String name, double x, double y, double z) {
    double[] voxel = box().voxelToWorld().inverse().apply(x, y, z);
    return new Sampler(store.source(name), 0, Interpolation.LINEAR, Float.NaN)
        .at((float) voxel[0], (float) voxel[1], (float) voxel[2]);
  }

  /** How far the affine is from another, at worst, at the corners of a cube about a point. */
  double errorMm(Affine truth, double halfWidthMm, double... centre) {
    double largest = 0;
    for (int corner = 0; corner < 8; corner++) {
      double[] point = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        point[axis] = centre[axis] + ((corner >> axis & 1) == 0 ? -halfWidthMm : halfWidthMm);
      }
      double[] found = affine.apply(point[0], point[1], point[2]);
      double[] wanted = truth.apply(point[0], point[1], point[2]);
      double across = Math.hypot(found[0] - wanted[0], found[1] - wanted[1]);
      largest = Math.max(largest, Math.hypot(across, found[2] - wanted[2]));
    }
    return largest;
  }

  /** The same within a phantom. */
  double errorMm(Affine truth) {
    return errorMm(truth, 40, 0, 0, 0);
  }
}

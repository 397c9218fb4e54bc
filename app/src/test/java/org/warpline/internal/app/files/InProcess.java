package org.warpline.internal.app.files;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.app.register.RegisterCommand;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.testing.Outcome;

/** Commands run in this JVM, where dozens take the time of a few processes, and their results. */
final class InProcess {
  private InProcess() {}

  static Outcome run(Object command, List<?> arguments) {
    List<String> words = arguments.stream().map(String::valueOf).toList();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    PrintStream err = System.err;
    try (PrintStream both = new PrintStream(printed, true, StandardCharsets.UTF_8)) {
      System.setOut(both);
      System.setErr(both);
      int code = Commands.run(command, words.toArray(String[]::new));
      return new Outcome(words.toString(), code, "", printed.toString(StandardCharsets.UTF_8));
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  static Outcome register(Path fixed, Path moving, Path out, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("--fixed", fixed, "--moving", moving, "--out", out));
    arguments.addAll(List.of("--preset", "fast", "--quiet"));
    return run(new RegisterCommand(), arguments);
  }

  static Volume image(Path file) {
    return ImageFiles.load(file, new Scratch(), Progress.SILENT);
  }

  static float[] values(Path file, int component) {
    Volume volume = image(file);
    float[] values = new float[(int) volume.shape().voxels()];
    volume.read(component, Region.whole(volume.shape()), values);
    return values;
  }

  /** How far apart the warps of two results send each voxel of the first that a mask has. */
  static double[] distancesMm(Path result, Path other, float[] mask) {
    Volume warp = ItkWarp.load(result.resolve("warp.nii.gz"), new Scratch(), Progress.SILENT);
    Volume otherWarp = ItkWarp.load(other.resolve("warp.nii.gz"), new Scratch(), Progress.SILENT);
    Affine toOther = otherWarp.grid().voxelToWorld().inverse().after(warp.grid().voxelToWorld());
    int nx = warp.shape().nx();
    int ny = warp.shape().ny();
    return IntStream.range(0, mask.length)
        .filter(i -> mask[i] != 0)
        .mapToDouble(
            i -> {
              int z = i / nx / ny;
              double[] at = toOther.apply(i % nx, i / nx % ny, z);
              double distance = 0;
              for (int axis = 0; axis < 3; axis++) {
                Sampler sampler = new Sampler(otherWarp, axis, Interpolation.LINEAR, Float.NaN);
                float there = sampler.at((float) at[0], (float) at[1], (float) at[2]);
                distance = Math.hypot(distance, there - warp.at(axis, i));
              }
              return distance;
            })
        .toArray();
  }
}

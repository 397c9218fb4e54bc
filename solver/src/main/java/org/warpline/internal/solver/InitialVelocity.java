package org.warpline.internal.solver;

import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Boundary;
import org.warpline.internal.imaging.sample.Interpolation;
import org.warpline.internal.imaging.sample.Sampler;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.PencilFiles;

/** Reads a stored velocity, which may lie on another box in the same world. */
final class InitialVelocity {
  /** Catmull-Rom reads two voxels to either side; one more is for rounding. */
  private static final int REACH_VOXELS = 3;

  private InitialVelocity() {}

  /** Its three components, in voxels of this box. All ranks call it. */
  static List<Field> read(Path file, Grid box, Domain domain) {
    try (VolumeSource source = ArrowVolume.open(file)) {
      if (!source.header().field().equals(Handover.VELOCITY) || source.header().components() != 3) {
        throw Failure.badFile(
            file, "holds no velocity. Give the velocity.arrow of an earlier run.");
      }
      Affine toStored = source.grid().voxelToWorld().inverse().after(box.voxelToWorld());
      Bounds covered = Bounds.of(box.shape()).mapped(toStored);
      for (int axis = 0; axis < 3; axis++) {
        if (covered.high()[axis] < 0
            || covered.low()[axis] > source.grid().shape().along(axis) - 1) {
          throw Failure.badFile(
              file,
              "does not overlap the fixed image in world space. Give the velocity.arrow of a run with the same fixed image.");
        }
      }
      List<Field> components =
          source.grid().matches(box)
              ? PencilFiles.read(source, domain)
              : resampled(source, toStored, domain);
      if (components.stream().anyMatch(component -> Double.isNaN(component.mean()))) {
        throw Failure.badFile(file, "holds NaN or infinite values");
      }
      return components;
    }
  }

  /** Each rank reads only the part of the file that its pencil reaches. */
  private static List<Field> resampled(VolumeSource source, Affine toStored, Domain domain) {
    List<Field> components = List.of(new Field(domain), new Field(domain), new Field(domain));
    Region own = domain.region();
    if (own.voxels() == 0) {
      return components;
    }
    Region part = within(source.grid().shape(), Bounds.ofCentres(own).mapped(toStored));
    // A periodic velocity has no margin in which it fades, so it goes on as it is at its faces.
    boolean fades =
        Handover.BOUNDARY_ZERO.equals(source.header().attributes().get(Handover.BOUNDARY));
    Affine toBox = toStored.inverse();
    try (Scratch scratch = new Scratch()) {
      Sampler sampler =
          new Sampler(
              copy(source, part, scratch),
              Interpolation.CUBIC,
              fades ? Boundary.ZERO : Boundary.REPEAT);
      domain.forEachRow(
          (y, z, row) -> {
            double[] v = new double[3];
            for (int x = 0; x < own.nx(); x++) {
              // Whole voxels subtract exactly, so the bits do not depend on the part.
              double[] at = toStored.apply(own.x0() + x, y, own.z0() + z);
              sampler.at(at[0] - part.x0(), at[1] - part.y0(), at[2] - part.z0(), v);
              for (int axis = 0; axis < 3; axis++) {
                components.get(axis).values()[row + x] =
                    (float)
                        (toBox.get(axis, 0) * v[0]
                            + toBox.get(axis, 1) * v[1]
                            + toBox.get(axis, 2) * v[2]);
              }
            }
          });
    }
    return components;
  }

  private static Region within(Shape shape, Bounds reached) {
    int[] first = new int[3];
    int[] count = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int last = shape.along(axis) - 1;
      first[axis] = Math.clamp((long) reached.low()[axis] - REACH_VOXELS, 0, last);
      count[axis] =
          Math.clamp((long) reached.high()[axis] + REACH_VOXELS, 0, last) - first[axis] + 1;
    }
    return new Region(first[0], first[1], first[2], count[0], count[1], count[2]);
  }

  private static Volume copy(VolumeSource source, Region part, Scratch scratch) {
    Shape shape = new Shape(part.nx(), part.ny(), part.nz());
    Volume copy = scratch.volume(VolumeHeader.image(new Grid(shape, Affine.IDENTITY), 3));
    float[] plane = new float[part.nx() * part.ny()];
    for (int component = 0; component < 3; component++) {
      for (int z = 0; z < part.nz(); z++) {
        source.read(
            component,
            new Region(part.x0(), part.y0(), part.z0() + z, part.nx(), part.ny(), 1),
            plane);
        copy.write(component, Region.slab(shape, z, 1), plane);
      }
    }
    return copy;
  }
}

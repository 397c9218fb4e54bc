package org.warpline.internal.phantom;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;

/** One generated scan: a cube of any number of voxels over a field of view of 192 mm. */
public final class Phantom {
  /** The label of the structure that {@link #withShrunkenStructure} changes. */
  public static final int SHRUNKEN_LABEL = Brain.LEFT_THALAMUS;

  public static final double SHRUNKEN_VOLUME_RATIO = 0.85;

  /** The brightness of white matter. The background is exactly 0. */
  public static final float WHITE_MATTER = 1000;

  private static final double FIELD_OF_VIEW_MM = 192;

  private final int size;
  private final Individual individual;
  private final Anatomy anatomy;

  /** Voxels in memory, x fastest. */
  @SuppressWarnings("ArrayRecordComponent") // a pair of buffers, never compared
  public record Rendering(Grid grid, float[] image, float[] labels) {}

  private Phantom(int size, Individual individual, Anatomy anatomy) {
    this.size = size;
    this.individual = individual;
    this.anatomy = anatomy;
  }

  /** The brain from which all subjects are drawn: upright, and free of shading and noise. */
  public static Phantom reference(int size) {
    return new Phantom(size, Individual.REFERENCE, new Brain(1, 1));
  }

  /** A brain with a pose, a smooth deformation, shading and noise of its own. */
  public static Phantom subject(int size, long seed) {
    Individual individual = Individual.random(seed);
    return new Phantom(size, individual, new Brain(1, individual.ventricleScale()));
  }

  /** A knee. Its labels are all 0. */
  public static Phantom wrongAnatomy(int size, long seed) {
    return new Phantom(size, Individual.random(seed), new Knee());
  }

  /** The same brain with a left thalamus of 15% less volume. */
  public Phantom withShrunkenStructure() {
    return new Phantom(
        size, individual, new Brain(SHRUNKEN_VOLUME_RATIO, individual.ventricleScale()));
  }

  /** The same brain in a new scan, with its left thalamus at a fraction of the usual volume. */
  Phantom visit(long seed, double volumeRatio) {
    return new Phantom(
        size, individual.again(seed), new Brain(volumeRatio, individual.ventricleScale()));
  }

  public Grid grid() {
    double spacingMm = FIELD_OF_VIEW_MM / size;
    double first = -spacingMm * (size - 1) / 2;
    return new Grid(
        new Shape(size, size, size),
        Affine.translation(first, first, first)
            .after(Affine.scaling(spacingMm, spacingMm, spacingMm)));
  }

  public Rendering render(Workers workers) {
    Grid grid = grid();
    int voxels = Region.whole(grid.shape()).voxels();
    Rendering rendering = new Rendering(grid, new float[voxels], new float[voxels]);
    workers.forEach(
        size, (worker, z) -> renderPlane(z, rendering.image, rendering.labels, z * size * size));
    return rendering;
  }

  /** Writes two NIfTI files, plane by plane. */
  public void write(Path image, Path labels, Workers workers) {
    Grid grid = grid();
    long[] ids = LongStream.rangeClosed(0, Brain.LABEL_NAMES.size()).toArray();
    try (VolumeSink imageSink =
            NiftiWriter.image(image, VolumeHeader.image(grid, 1), VoxelType.INT16);
        VolumeSink labelSink = NiftiWriter.labels(labels, grid, ids)) {
      workers.forEach(
          size,
          (worker, z) -> {
            float[] imagePlane = new float[size * size];
            float[] labelPlane = new float[size * size];
            renderPlane(z, imagePlane, labelPlane, 0);
            imageSink.write(0, Region.slab(grid.shape(), z, 1), imagePlane);
            labelSink.write(0, Region.slab(grid.shape(), z, 1), labelPlane);
          });
    }
  }

  private void renderPlane(int z, float[] image, float[] labels, int offset) {
    Grid grid = grid();
    Voxel voxel = new Voxel(grid.spacingMm(0));
    SplittableRandom random = new SplittableRandom(individual.noiseSeed() + z);
    for (int i = 0; i < size * size; i++) {
      int y = i / size;
      double[] world = grid.voxelToWorld().apply(i % size, y, z);
      if (Ellipsoid.length(world[0], world[1], world[2]) > 0.55 * FIELD_OF_VIEW_MM) {
        continue;
      }
      double[] point = individual.toReference(world[0], world[1], world[2]);
      voxel.clear();
      anatomy.paint(point[0], point[1], point[2], voxel);
      if (voxel.brightness() > 0) {
        double shaded = voxel.brightness() * individual.gain(world[0], world[1], world[2]);
        double noisy = shaded + individual.noise() * random.nextGaussian();
        image[offset + i] = (float) Math.rint(WHITE_MATTER * Math.max(0, noisy));
        labels[offset + i] = voxel.label();
      }
    }
  }
}

package org.warpline.internal.formats;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;

/** Volumes whose every value tells where it belongs, and ways to look at them. */
public final class TestVolumes {
  /** A rotation by the 3-4-5 triangle, with uneven spacings and a flip. */
  public static final Affine OBLIQUE =
      new Affine(-0.6, -1.6, 0, 10.25, -0.8, 1.2, 0, -20.5, 0, 0, 4, 30);

  /** Keeps the warnings. */
  public static final class Warnings implements Progress {
    public final List<String> messages = new ArrayList<>();

    @Override
    public void update(double fraction, String activity) {}

    @Override
    public void warn(String message) {
      messages.add(message);
    }
  }

  private TestVolumes() {}

  public static VolumeHeader header(int nx, int ny, int nz, int components) {
    return VolumeHeader.image(new Grid(new Shape(nx, ny, nz), OBLIQUE), components);
  }

  /** The values of a region of the volume that counts up from 0, x fastest, components last. */
  public static float[] counting(Shape shape, int component, Region region) {
    float[] values = new float[region.voxels()];
    int next = 0;
    for (int z = region.z0(); z < region.z0() + region.nz(); z++) {
      for (int y = region.y0(); y < region.y0() + region.ny(); y++) {
        for (int x = region.x0(); x < region.x0() + region.nx(); x++) {
          values[next++] = ((component * shape.nz() + z) * shape.ny() + y) * shape.nx() + x;
        }
      }
    }
    return values;
  }

  public static Volume counting(VolumeHeader header) {
    Volume volume = new Scratch().volume(header);
    Shape shape = volume.shape();
    for (int component = 0; component < header.components(); component++) {
      volume.write(component, Region.whole(shape), counting(shape, component, Region.whole(shape)));
    }
    return volume;
  }

  /** Every value, components last. */
  public static float[] values(VolumeSource source) {
    Region whole = Region.whole(source.grid().shape());
    float[] all = new float[whole.voxels() * source.header().components()];
    float[] one = new float[whole.voxels()];
    for (int component = 0; component < source.header().components(); component++) {
      source.read(component, whole, one);
      System.arraycopy(one, 0, all, component * one.length, one.length);
    }
    return all;
  }

  public static float[] values(Path image) {
    try (Scratch scratch = new Scratch()) {
      return values(ImageFiles.load(image, scratch, Progress.SILENT));
    }
  }
}

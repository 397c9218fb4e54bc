package org.warpline.internal.imaging;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;

/** Cuts a grid into pieces that are small enough to hold, and lie together in its files. */
public final class Slabs {
  private static final int VOXELS_PER_SLAB = 1 << 18;

  /** Voxels that follow each other both in a plane of the grid and in a region's array. */
  @FunctionalInterface
  public interface Run {
    void visit(int z, int inPlane, int inRegion, int count);
  }

  private Slabs() {}

  /** Slabs of whole planes, in order, the largest first. */
  public static List<Region> of(Shape shape) {
    return of(shape, VOXELS_PER_SLAB);
  }

  public static List<Region> of(Shape shape, int voxelsPerSlab) {
    int planes = Math.max(1, voxelsPerSlab / (shape.nx() * shape.ny()));
    List<Region> slabs = new ArrayList<>();
    for (int z = 0; z < shape.nz(); z += planes) {
      slabs.add(Region.slab(shape, z, Math.min(planes, shape.nz() - z)));
    }
    return slabs;
  }

  /** Copies every component, a slab at a time. Closes neither side. */
  public static void copy(VolumeSource source, VolumeSink sink) {
    List<Region> slabs = of(source.grid().shape());
    float[] values = new float[slabs.getFirst().voxels()];
    for (int component = 0; component < source.header().components(); component++) {
      for (Region slab : slabs) {
        source.read(component, slab, values);
        sink.write(component, slab, values);
      }
    }
  }

  /** Visits a region in the longest runs that stay within a plane. */
  public static void forEachRun(Shape shape, Region region, Run run) {
    requireInside(shape, region);
    int rowsPerRun = region.nx() == shape.nx() ? region.ny() : 1;
    int count = rowsPerRun * region.nx();
    for (int z = 0; z < region.nz(); z++) {
      for (int y = 0; y < region.ny(); y += rowsPerRun) {
        int inPlane = (region.y0() + y) * shape.nx() + region.x0();
        run.visit(region.z0() + z, inPlane, (z * region.ny() + y) * region.nx(), count);
      }
    }
  }

  private static void requireInside(Shape shape, Region region) {
    if (region.x0() < 0
        || region.y0() < 0
        || region.z0() < 0
        || region.x0() + region.nx() > shape.nx()
        || region.y0() + region.ny() > shape.ny()
        || region.z0() + region.nz() > shape.nz()) {
      throw new IndexOutOfBoundsException(region + " is not inside " + shape);
    }
  }
}

package org.warpline.internal.formats.arrow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Region;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;

/**
 * A volume as an Arrow IPC file. The place of every voxel follows from the header, so one process
 * creates the file, and then any number write it, each its own {@link #slabs}. No voxel is handed
 * out before its plane has matched its checksum.
 */
public final class ArrowVolume implements VolumeSource {
  /** The newest layout that this release reads, and the one that it writes. */
  public static final int FORMAT_VERSION = 2;

  private static final int TRANSFER_VOXELS = 1 << 16;

  private final Path file;
  private final ArrowIndex index;
  private final int planeVoxels;
  private final Set<ArrowIndex.Plane> verified = ConcurrentHashMap.newKeySet();

  private ArrowVolume(Path file) {
    this.file = file;
    index = ArrowIndex.open(file);
    planeVoxels = grid().shape().nx() * grid().shape().ny();
  }

  public static ArrowVolume open(Path file) {
    return new ArrowVolume(file);
  }

  /** Writes a file without its slabs. To read one that no sink has written to is an error. */
  public static void create(Path file, VolumeHeader header) {
    try (FileChannel channel = FileBytes.create(file)) {
      new ArrowLayout(header).writeSchemaAndFooter(channel);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** The parts that different processes may write. The creator must write the only one. */
  public static List<Region> slabs(VolumeHeader header) {
    ArrowLayout layout = new ArrowLayout(header);
    return IntStream.range(0, layout.slabCount()).mapToObj(layout::region).toList();
  }

  /** Opens a created file for writing. */
  public static VolumeSink sink(Path file) {
    return new ArrowSink(file);
  }

  public static void write(Path file, VolumeSource source) {
    create(file, source.header());
    try (VolumeSink sink = sink(file)) {
      Slabs.copy(source, sink);
    }
  }

  @Override
  public VolumeHeader header() {
    return index.header();
  }

  @Override
  public void read(int component, Region region, float[] into) {
    ByteBuffer buffer = transferBuffer(region.nx() * region.ny());
    Slabs.forEachRun(
        grid().shape(),
        region,
        (z, inPlane, inRegion, count) -> {
          if (count < planeVoxels) {
            verify(component, z);
          }
          ArrowIndex.Plane plane = index.plane(component, z);
          CRC32C checksum = new CRC32C();
          try {
            for (int done = 0; done < count; done += TRANSFER_VOXELS) {
              int voxels = Math.min(TRANSFER_VOXELS, count - done);
              long position = plane.position() + (long) Float.BYTES * (inPlane + done);
              FileBytes.read(index.channel(), position, buffer.clear().limit(Float.BYTES * voxels));
              buffer.flip().asFloatBuffer().get(into, inRegion + done, voxels);
              checksum.update(buffer);
            }
          } catch (IOException e) {
            throw FileFailures.reading(file, e);
          }
          if (count == planeVoxels) {
            requireMatch(plane, (int) checksum.getValue(), z);
          }
        });
  }

  /** Fails if a plane is damaged. It is read only the first time. */
  public void verify(int component, int z) {
    ArrowIndex.Plane plane = index.plane(component, z);
    if (plane.checksum() != null && !verified.contains(plane)) {
      try {
        requireMatch(plane, checksum(index.channel(), plane.position(), planeVoxels), z);
      } catch (IOException e) {
        throw FileFailures.reading(file, e);
      }
      verified.add(plane);
    }
  }

  private void requireMatch(ArrowIndex.Plane plane, int checksum, int z) {
    Integer stored = plane.checksum();
    if (stored != null && stored != checksum) {
      throw Failure.badFile(
          file, "is damaged: plane " + z + " does not match its checksum. Copy or make it again.");
    }
  }

  static int checksum(FileChannel channel, long position, int voxels) throws IOException {
    CRC32C checksum = new CRC32C();
    ByteBuffer buffer = transferBuffer(voxels);
    for (int done = 0; done < voxels; done += TRANSFER_VOXELS) {
      buffer.clear().limit(Float.BYTES * Math.min(TRANSFER_VOXELS, voxels - done));
      FileBytes.read(channel, position + (long) Float.BYTES * done, buffer);
      checksum.update(buffer.flip());
    }
    return (int) checksum.getValue();
  }

  static ByteBuffer transferBuffer(int voxels) {
    return FileBytes.littleEndian(Float.BYTES * Math.min(TRANSFER_VOXELS, voxels));
  }

  @Override
  public void close() {
    index.close();
  }
}

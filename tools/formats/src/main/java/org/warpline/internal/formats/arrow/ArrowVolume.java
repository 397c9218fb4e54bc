package org.warpline.internal.formats.arrow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
 * creates the file, and then any number read or write their own regions and no other voxel.
 */
public final class ArrowVolume implements VolumeSource {
  /** The newest layout that this release reads, and the one that it writes. */
  public static final int FORMAT_VERSION = 1;

  private static final int TRANSFER_VOXELS = 1 << 16;

  @FunctionalInterface
  private interface Transfer {
    void move(long position, ByteBuffer buffer, int inRegion) throws IOException;
  }

  private final Path file;
  private final ArrowIndex index;

  private ArrowVolume(Path file) {
    this.file = file;
    this.index = ArrowIndex.open(file);
  }

  public static ArrowVolume open(Path file) {
    return new ArrowVolume(file);
  }

  /** Writes a complete file of zeros, which takes little disk until voxels are written. */
  public static void create(Path file, VolumeHeader header) {
    try (FileChannel channel = FileBytes.create(file)) {
      ArrowLayout.write(channel, header);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** Opens a created file for writing. */
  public static VolumeSink sink(Path file) {
    return new Sink(open(file));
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
    forEachTransfer(
        component,
        region,
        false,
        (position, buffer, inRegion) -> {
          FileBytes.read(index.channel(), position, buffer);
          buffer.flip().asFloatBuffer().get(into, inRegion, buffer.limit() / Float.BYTES);
        });
  }

  private void forEachTransfer(int component, Region region, boolean writing, Transfer transfer) {
    ByteBuffer buffer =
        FileBytes.littleEndian(Float.BYTES * Math.min(TRANSFER_VOXELS, region.nx() * region.ny()));
    Slabs.forEachRun(
        grid().shape(),
        region,
        (z, inPlane, inRegion, count) -> {
          long start = index.planePosition(component, z) + (long) Float.BYTES * inPlane;
          try {
            for (int done = 0; done < count; done += TRANSFER_VOXELS) {
              buffer.clear().limit(Float.BYTES * Math.min(TRANSFER_VOXELS, count - done));
              transfer.move(start + (long) Float.BYTES * done, buffer, inRegion + done);
            }
          } catch (IOException e) {
            throw writing ? Failures.cannotWrite(file, e) : FileFailures.reading(file, e);
          }
        });
  }

  @Override
  public void close() {
    index.close();
  }

  private static final class Sink implements VolumeSink {
    private final ArrowVolume volume;
    private final FileChannel channel;

    Sink(ArrowVolume volume) {
      this.volume = volume;
      try {
        // Write-only, so that an NFS client has no cause to fetch the rest of a shared page.
        this.channel = FileChannel.open(volume.file, StandardOpenOption.WRITE);
      } catch (IOException e) {
        volume.close();
        throw Failures.cannotWrite(volume.file, e);
      }
    }

    @Override
    public void write(int component, Region region, float[] from) {
      volume.forEachTransfer(
          component,
          region,
          true,
          (position, buffer, inRegion) -> {
            buffer.asFloatBuffer().put(from, inRegion, buffer.limit() / Float.BYTES);
            FileBytes.write(channel, position, buffer);
          });
    }

    @Override
    public void close() {
      try (volume) {
        channel.close();
      } catch (IOException e) {
        throw Failures.cannotWrite(volume.file, e);
      }
    }
  }
}

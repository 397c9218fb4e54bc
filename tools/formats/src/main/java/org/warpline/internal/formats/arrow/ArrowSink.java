package org.warpline.internal.formats.arrow;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;

/**
 * One process's slabs of a created Arrow volume. A slab that comes whole takes one write. Any other
 * gets its message and checksums when the sink closes, and is unreadable until then.
 */
final class ArrowSink implements VolumeSink {
  /** Only a slab of one very large plane takes several writes. */
  private static final int MAX_WRITE_BYTES = 8 << 20;

  private final Path file;
  private final VolumeHeader header;
  private final Shape shape;
  private final int planeVoxels;
  private final ArrowLayout layout;
  private final FileChannel channel;
  private final Set<Integer> unfinishedSlabs = ConcurrentHashMap.newKeySet();

  /** Of the planes that came whole, by their position in the file. The others are read back. */
  private final Map<Long, Integer> checksums = new ConcurrentHashMap<>();

  private @Nullable Arena arena;
  private ByteBuffer slabBuffer = ByteBuffer.allocate(0);

  ArrowSink(Path file) {
    this.file = file;
    header = ArrowIndex.headerOf(file);
    shape = header.grid().shape();
    planeVoxels = shape.nx() * shape.ny();
    layout = new ArrowLayout(header);
    try {
      channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  @Override
  public void write(int component, Region region, float[] from) {
    Objects.checkIndex(component, header.components());
    ByteBuffer buffer = ArrowVolume.transferBuffer(region.nx() * region.ny());
    Slabs.forEachRun(
        shape,
        region,
        (z, inPlane, inRegion, count) -> {
          long plane = layout.planePosition(component, z);
          CRC32C checksum = new CRC32C();
          for (int done = 0; done < count; done += buffer.limit() / Float.BYTES) {
            buffer.clear();
            putFloats(from, inRegion + done, count - done, buffer, checksum);
            writeAt(plane + (long) Float.BYTES * (inPlane + done), buffer.flip());
          }
          unfinishedSlabs.add(layout.slabOf(z));
          checksums.compute(
              plane, (_, _) -> count == planeVoxels ? (int) checksum.getValue() : null);
        });
  }

  @Override
  public void write(Region region, List<float[]> components) {
    int slab = layout.slabOf(region.z0());
    if (components.size() == header.components() && region.equals(layout.region(slab))) {
      writeSlab(slab, components);
    } else {
      VolumeSink.super.write(region, components);
    }
  }

  private synchronized void writeSlab(int slab, List<float[]> components) {
    int planes = layout.region(slab).nz();
    ByteBuffer sums = FileBytes.littleEndian(planes * components.size() * Integer.BYTES);
    ByteBuffer buffer = slabBuffer().put(layout.slabMessage(slab));
    long position = layout.position(slab);
    for (int plane = 0; plane < planes; plane++) {
      for (float[] values : components) {
        CRC32C checksum = new CRC32C();
        for (int done = 0; done < planeVoxels; ) {
          if (!buffer.hasRemaining()) {
            position += writeAt(position, buffer.flip());
            buffer.clear();
          }
          done +=
              putFloats(values, plane * planeVoxels + done, planeVoxels - done, buffer, checksum);
        }
        sums.putInt((int) checksum.getValue());
      }
    }
    long sumsAt = layout.position(slab) + layout.checksumOffset(slab);
    if (sumsAt + sums.capacity() <= position + buffer.capacity()) {
      buffer.put(new byte[(int) (sumsAt - position) - buffer.position()]).put(sums.flip());
    } else {
      writeAt(sumsAt, sums.flip());
    }
    writeAt(position, buffer.flip());
    unfinishedSlabs.remove(slab);
  }

  /** Off the heap, from where the JDK would copy it once more. */
  private ByteBuffer slabBuffer() {
    if (arena == null) {
      arena = Arena.ofShared();
      long bytes = Math.min(layout.usedBytes(0), MAX_WRITE_BYTES);
      slabBuffer = arena.allocate(bytes, Long.BYTES).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }
    return slabBuffer.clear();
  }

  /** Adds to a buffer and a checksum as many of the floats as fit, and returns how many. */
  private static int putFloats(float[] from, int at, int count, ByteBuffer into, CRC32C checksum) {
    int taken = Math.min(count, into.remaining() / Float.BYTES);
    into.asFloatBuffer().put(from, at, taken);
    checksum.update(into.slice(into.position(), taken * Float.BYTES));
    into.position(into.position() + taken * Float.BYTES);
    return taken;
  }

  private int writeAt(long position, ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
      return bytes.limit();
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  private void finish(int slab) throws IOException {
    Region region = layout.region(slab);
    ByteBuffer sums = FileBytes.littleEndian(region.nz() * header.components() * Integer.BYTES);
    for (int z = region.z0(); z < region.z0() + region.nz(); z++) {
      for (int component = 0; component < header.components(); component++) {
        long plane = layout.planePosition(component, z);
        Integer known = checksums.get(plane);
        sums.putInt(known != null ? known : ArrowVolume.checksum(channel, plane, planeVoxels));
      }
    }
    writeAt(layout.position(slab), layout.slabMessage(slab));
    writeAt(layout.position(slab) + layout.checksumOffset(slab), sums.flip());
  }

  @Override
  public synchronized void close() {
    try (channel;
        Arena _ = arena) {
      arena = null;
      for (int slab : unfinishedSlabs) {
        finish(slab);
      }
      unfinishedSlabs.clear();
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }
}

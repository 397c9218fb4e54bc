package org.warpline.internal.imaging;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Room for volumes: the heap while they are small, and nameless mapped files beyond, which the
 * system can page out. Closing it frees every volume that is still open.
 */
public final class Scratch implements AutoCloseable {
  /** Enough for the floats of a brain at 0.7 mm. */
  private static final long HEAP_BYTES_PER_COMPONENT = 96 << 20;

  private final Path folder;
  private final Map<Volume, Long> heapBytesOfOpen = new HashMap<>();
  private long freeHeapBytes;

  /** With files in $TMPDIR, which a cluster points at the node's own disk. */
  public Scratch() {
    this(temporaryFolder());
  }

  public Scratch(Path folder) {
    this(folder, Runtime.getRuntime().maxMemory() / 4);
  }

  /** With at most so many bytes on the heap. */
  public Scratch(Path folder, long heapBytes) {
    this.folder = folder;
    this.freeHeapBytes = heapBytes;
  }

  /** A volume of floats, all zero. */
  public Volume volume(VolumeHeader header) {
    return allocate(header, Float.BYTES, new float[0]);
  }

  /**
   * A volume that stores one or two bytes per voxel, to be filled by {@link Volume#store}.
   *
   * @param valueOfCode what each of the 256 or 65,536 codes stands for; shared, not copied
   */
  public Volume coded(VolumeHeader header, float[] valueOfCode) {
    return allocate(header, valueOfCode.length > 256 ? Short.BYTES : Byte.BYTES, valueOfCode);
  }

  private synchronized Volume allocate(VolumeHeader header, int width, float[] valueOfCode) {
    long componentBytes = header.grid().shape().voxels() * width;
    long bytes = componentBytes * header.components();
    boolean onHeap = componentBytes <= HEAP_BYTES_PER_COMPONENT && bytes <= freeHeapBytes;
    MappedFile file = onHeap ? null : new MappedFile(folder, bytes);
    Volume volume = new Volume(header, width, valueOfCode, file, this);
    heapBytesOfOpen.put(volume, onHeap ? bytes : 0);
    freeHeapBytes -= onHeap ? bytes : 0;
    return volume;
  }

  synchronized void release(Volume volume) {
    Long heapBytes = heapBytesOfOpen.remove(volume);
    if (heapBytes != null) {
      freeHeapBytes += heapBytes;
      volume.free();
    }
  }

  @Override
  public synchronized void close() {
    for (Volume volume : List.copyOf(heapBytesOfOpen.keySet())) {
      release(volume);
    }
  }

  private static Path temporaryFolder() {
    String chosen = System.getenv("TMPDIR");
    return Path.of(
        chosen == null || chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen);
  }
}

package org.warpline.internal.postprocess.cohort.fusion;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeSource;

/**
 * One sample's label and weight for each voxel of the reference, as a zip file with an entry for
 * each slab, so that a cohort is counted a slab at a time. An entry holds a byte of weight for each
 * voxel, then each byte of the label's index in turn. The entry "ids" holds the ids.
 */
public final class Votes {
  private static final String IDS = "ids";
  private static final LocalDateTime NO_DATE = LocalDateTime.of(2000, 1, 1, 0, 0);
  private static final int VOXELS_IN_A_SLAB = 1 << 20;

  /** A weight is stored as the number of these steps by which its logarithm is below zero. */
  private static final double LOG_STEP = 0.125;

  private static final double[] WEIGHTS = new double[256];

  static {
    Arrays.setAll(WEIGHTS, code -> StrictMath.exp(-LOG_STEP * code));
  }

  private final long[] ids;
  private final byte[] bytes;
  private final int voxels;

  private Votes(long[] ids, byte[] bytes, int voxels) {
    this.ids = ids;
    this.bytes = bytes;
    this.voxels = voxels;
  }

  /**
   * Writes the file.
   *
   * @param labels indices into the ids, on the reference's grid
   * @param penalties minus the logarithm of each weight
   */
  public static void write(
      Path file, VolumeSource labels, long[] ids, VolumeSource penalties, Workers workers) {
    List<Region> slabs = slabs(labels.grid().shape());
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      ByteBuffer idBytes = ByteBuffer.allocate(ids.length * Long.BYTES);
      idBytes.asLongBuffer().put(ids);
      put(zip, IDS, idBytes.array());
      for (int first = 0; first < slabs.size(); first += workers.threads()) {
        List<Region> wave = slabs.subList(first, Math.min(slabs.size(), first + workers.threads()));
        byte[][] encoded = new byte[wave.size()][];
        workers.forEach(
            wave.size(), (worker, i) -> encoded[i] = encode(wave.get(i), labels, ids, penalties));
        for (int i = 0; i < encoded.length; i++) {
          put(zip, Integer.toString(wave.get(i).z0()), encoded[i]);
        }
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  static List<Region> slabs(Shape shape) {
    return Slabs.of(shape, VOXELS_IN_A_SLAB);
  }

  static long[] ids(Path file) {
    ByteBuffer bytes = ByteBuffer.wrap(entry(file, IDS));
    long[] ids = new long[bytes.remaining() / Long.BYTES];
    bytes.asLongBuffer().get(ids);
    return ids;
  }

  static Votes read(Path file, Region slab) {
    Votes votes = new Votes(ids(file), entry(file, Integer.toString(slab.z0())), slab.voxels());
    if (votes.bytes.length != (1 + indexBytes(votes.ids)) * votes.voxels) {
      throw Failure.badFile(file, "was made for another reference.");
    }
    return votes;
  }

  long[] ids() {
    return ids;
  }

  double weight(int voxel) {
    return WEIGHTS[bytes[voxel] & 0xff];
  }

  int index(int voxel) {
    int index = 0;
    for (int at = bytes.length - voxels + voxel; at >= voxels; at -= voxels) {
      index = index << 8 | (bytes[at] & 0xff);
    }
    return index;
  }

  private static byte[] encode(
      Region slab, VolumeSource labels, long[] ids, VolumeSource penalties) {
    float[] values = new float[slab.voxels()];
    int indexBytes = indexBytes(ids);
    byte[] bytes = new byte[(1 + indexBytes) * values.length];
    penalties.read(0, slab, values);
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) Math.min(255, (int) (values[i] * (float) (1 / LOG_STEP) + 0.5f));
    }
    labels.read(0, slab, values);
    for (int place = 0; place < indexBytes; place++) {
      for (int i = 0; i < values.length; i++) {
        bytes[(1 + place) * values.length + i] = (byte) ((int) values[i] >> (8 * place));
      }
    }
    return bytes;
  }

  private static int indexBytes(long[] ids) {
    return ids.length <= 1 << 8 ? 1 : ids.length <= 1 << 16 ? 2 : 3;
  }

  private static void put(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(NO_DATE);
    zip.putNextEntry(entry);
    zip.write(bytes);
  }

  private static byte[] entry(Path file, String name) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        throw Failure.badFile(file, "was made for another reference.");
      }
      try (InputStream in = zip.getInputStream(entry)) {
        return in.readAllBytes();
      }
    } catch (IOException e) {
      throw Failures.cannotRead(file, e);
    }
  }
}

package org.warpline.internal.postprocess.cohort.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * A value for each sample at each site (a voxel or a region), in a temporary file. It is written
 * sample by sample and read block by block, so memory holds one block for each thread.
 */
public final class Measurements implements AutoCloseable {
  /** Sites in a block: a row of floats that stays in the first-level cache. */
  static final int BLOCK = 512;

  private static final int ROW_BYTES = BLOCK * Float.BYTES;

  private final int samples;
  private final int sites;
  private final FileChannel file;

  public Measurements(int samples, int sites, Path folder) {
    this.samples = samples;
    this.sites = sites;
    try {
      this.file =
          FileChannel.open(
              Files.createTempFile(folder, "measurements", ".tmp"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int sites() {
    return sites;
  }

  int blocks() {
    return Math.ceilDiv(sites, BLOCK);
  }

  /** Stores one sample's values. Several threads may do so at once. */
  public void put(int sample, float[] values) {
    ByteBuffer row = ByteBuffer.allocate(ROW_BYTES).order(ByteOrder.nativeOrder());
    float[] padded = new float[BLOCK];
    try {
      for (int block = 0; block < blocks(); block++) {
        int count = Math.min(BLOCK, sites - block * BLOCK);
        System.arraycopy(values, block * BLOCK, padded, 0, count);
        Arrays.fill(padded, count, BLOCK, 0);
        row.clear().asFloatBuffer().put(padded);
        while (row.hasRemaining()) {
          file.write(row, position(block, sample) + row.position());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fills one row for each sample; sites beyond the last are zero. */
  void read(int block, float[][] into) {
    ByteBuffer row = ByteBuffer.allocate(ROW_BYTES).order(ByteOrder.nativeOrder());
    try {
      for (int sample = 0; sample < samples; sample++) {
        row.clear();
        while (row.hasRemaining()) {
          if (file.read(row, position(block, sample) + row.position()) < 0) {
            throw new IllegalStateException("sample " + sample + " was never stored");
          }
        }
        row.flip().asFloatBuffer().get(into[sample]);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long position(int block, int sample) {
    return ((long) block * samples + sample) * ROW_BYTES;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

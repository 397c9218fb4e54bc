package org.warpline.internal.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** A PNG encoder. ImageIO would bring the whole desktop module into the trimmed runtime. */
public final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final int DIFFERENCE_TO_LEFT = 1;

  /** PNG's colour type for one to four channels. */
  private static final byte[] COLOUR_TYPES = {0, 4, 2, 6};

  private Png() {}

  /** From pixels as 0xAARRGGBB, top row first. Grey and opaque pictures get fewer channels. */
  public static byte[] encode(int width, int height, int[] argb) {
    boolean grey = true;
    boolean opaque = true;
    for (int pixel : argb) {
      grey &= (pixel & 0xffffff) == (pixel & 0xff) * 0x010101;
      opaque &= pixel >>> 24 == 0xff;
    }
    int[] colour = grey ? new int[] {0, 24} : new int[] {16, 8, 0, 24};
    int channels = colour.length - (opaque ? 1 : 0);
    ByteBuffer rows = ByteBuffer.allocate(height * (1 + width * channels));
    for (int i = 0; i < argb.length; i++) {
      int left = 0;
      if (i % width == 0) {
        rows.put((byte) DIFFERENCE_TO_LEFT);
      } else {
        left = argb[i - 1];
      }
      for (int channel = 0; channel < channels; channel++) {
        rows.put((byte) ((argb[i] >> colour[channel]) - (left >> colour[channel])));
      }
    }
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    header.put((byte) Byte.SIZE).put(COLOUR_TYPES[channels - 1]);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    file.writeBytes(chunk("IHDR", header.array()));
    file.writeBytes(chunk("IDAT", deflate(rows.array())));
    file.writeBytes(chunk("IEND", new byte[0]));
    return file.toByteArray();
  }

  private static byte[] deflate(byte[] data) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
    chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) checksum.getValue()).array();
  }
}

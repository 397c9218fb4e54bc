package org.warpline.internal.report;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** A PNG encoder. ImageIO would bring the whole desktop module into the trimmed runtime. */
public final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte DIFFERENCE_TO_LEFT = 1;
  private static final byte PALETTED = 3;
  private static final int COMPRESSION_LEVEL = 4;

  /** PNG's colour type for one to four channels. */
  private static final byte[] COLOUR_TYPES = {0, 4, 2, 6};

  private Png() {}

  /**
   * From pixels as 0xAARRGGBB, top row first. Grey and opaque pictures get fewer channels, and one
   * colour on a clear ground gets a palette.
   */
  public static byte[] encode(int width, int height, int[] argb) {
    int anyBits = 0;
    int allBits = -1;
    int drawnBits = -1;
    int tint = 0;
    for (int pixel : argb) {
      anyBits |= pixel;
      allBits &= pixel;
      drawnBits &= pixel == 0 ? -1 : pixel;
      tint |= (pixel ^ pixel >> 8) & 0xffff;
    }
    boolean paletted = allBits == 0 && anyBits == drawnBits && anyBits >>> 24 == 0xff;
    int[] shifts =
        paletted ? new int[] {31} : tint == 0 ? new int[] {0, 24} : new int[] {16, 8, 0, 24};
    int channels = shifts.length - (allBits >>> 24 == 0xff ? 1 : 0);
    int rowBytes = 1 + width * channels;
    byte[] rows = new byte[height * rowBytes];
    for (int y = 0; y < height; y++) {
      rows[y * rowBytes] = DIFFERENCE_TO_LEFT;
      for (int c = 0; c < channels; c++) {
        int left = 0;
        for (int x = 0; x < width; x++) {
          int value = argb[y * width + x] >>> shifts[c];
          rows[y * rowBytes + 1 + x * channels + c] = (byte) (value - left);
          left = value;
        }
      }
    }
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    header.put((byte) Byte.SIZE).put(paletted ? PALETTED : COLOUR_TYPES[channels - 1]);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    file.writeBytes(chunk("IHDR", header.array()));
    if (paletted) {
      byte[] colours = {0, 0, 0, (byte) (anyBits >> 16), (byte) (anyBits >> 8), (byte) anyBits};
      file.writeBytes(chunk("PLTE", colours));
      file.writeBytes(chunk("tRNS", new byte[1]));
    }
    file.writeBytes(chunk("IDAT", deflate(new Deflater(COMPRESSION_LEVEL), rows, rows.length)));
    file.writeBytes(chunk("IEND", new byte[0]));
    return file.toByteArray();
  }

  /** The first bytes of an array as a zlib stream. It closes the deflater. */
  static byte[] deflate(Deflater deflater, byte[] data, int length) {
    try (deflater) {
      deflater.setInput(data, 0, length);
      deflater.finish();
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      byte[] piece = new byte[1 << 16];
      while (!deflater.finished()) {
        packed.write(piece, 0, deflater.deflate(piece));
      }
      return packed.toByteArray();
    }
  }

  private static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
    chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) checksum.getValue()).array();
  }
}

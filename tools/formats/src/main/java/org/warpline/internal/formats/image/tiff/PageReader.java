package org.warpline.internal.formats.image.tiff;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.warpline.internal.imaging.FileBytes;

/** The pixels of one page in their order. It holds one row, or one row of tiles. */
final class PageReader implements AutoCloseable {
  private final Directory page;
  private final PageLayout layout;
  private final int width;
  private final long[] offsets;
  private final long[] sizes;
  private InputStream chunk = InputStream.nullInputStream();
  private byte[] row = new byte[0];
  private byte[] band = new byte[0];
  private int y;

  /** Checks that the pixels lie in the file, at so many bytes beyond where the page says. */
  PageReader(Directory page, long shift) throws IOException {
    this.page = page;
    this.layout = PageLayout.of(page);
    this.width = layout.type().bytes();
    this.offsets =
        page.integers(layout.isTiled() ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS, layout.chunks());
    this.sizes =
        page.integers(
            layout.isTiled() ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS, layout.chunks());
    long fileBytes = page.channel().size();
    for (int i = 0; i < offsets.length; i++) {
      long rows = layout.isTiled() ? layout.chunkRows() : rowsFrom(i * layout.chunkRows());
      if (offsets[i] < 1
          || sizes[i] < layout.compression().minPackedBytes(rows * layout.chunkWidth() * width)) {
        throw page.damaged("a strip or tile is missing, or too short for its pixels");
      }
      if (offsets[i] > fileBytes - shift - sizes[i]) {
        throw new EOFException();
      }
      offsets[i] += shift;
    }
  }

  /** Copies the next row. */
  void nextRow(byte[] into, int offset) throws IOException {
    int rowBytes = layout.nx() * width;
    int inChunk = y % layout.chunkRows();
    if (layout.isTiled()) {
      if (inChunk == 0) {
        readTiles(rowBytes);
      }
      System.arraycopy(band, inChunk * rowBytes, into, offset, rowBytes);
    } else {
      if (inChunk == 0) {
        open(y / layout.chunkRows());
      }
      System.arraycopy(decodeRow(), 0, into, offset, rowBytes);
    }
    if (++y == layout.ny()) {
      finishChunk();
    }
  }

  private int rowsFrom(int first) {
    return Math.min(layout.chunkRows(), layout.ny() - first);
  }

  private void readTiles(int rowBytes) throws IOException {
    band = y == 0 ? new byte[rowsFrom(0) * rowBytes] : band;
    int across = Math.ceilDiv(layout.nx(), layout.chunkWidth());
    int tileBytes = layout.chunkWidth() * width;
    for (int column = 0; column < across; column++) {
      open(y / layout.chunkRows() * across + column);
      int start = column * tileBytes;
      for (int j = 0; j < rowsFrom(y); j++) {
        System.arraycopy(
            decodeRow(), 0, band, j * rowBytes + start, Math.min(tileBytes, rowBytes - start));
      }
    }
  }

  private void open(int index) throws IOException {
    finishChunk();
    InputStream packed = new FilePart(page.channel(), offsets[index], sizes[index]);
    chunk =
        layout
            .compression()
            .unpack(new BufferedInputStream(packed, (int) Math.min(sizes[index], 1 << 16)));
  }

  /** Deflate shows damage only by the checksum at its end, after the padding of a tile. */
  private void finishChunk() throws IOException {
    if (layout.compression() == Compression.DEFLATE) {
      int rows = 0;
      while (rows++ <= layout.chunkRows() && chunk.read() >= 0) {
        chunk.readNBytes(row, 0, row.length - 1);
      }
    }
    chunk.close();
    chunk = InputStream.nullInputStream();
  }

  private byte[] decodeRow() throws IOException {
    row = row.length == 0 ? new byte[layout.chunkWidth() * width] : row;
    if (chunk.readNBytes(row, 0, row.length) < row.length) {
      throw new EOFException();
    }
    if (layout.predictor() == 2) {
      sumSamples();
    } else if (layout.predictor() == 3) {
      sumBytePlanes();
    }
    return row;
  }

  /** Each sample is the difference from the one before, in its own number of bits. */
  private void sumSamples() {
    for (int at = width; at < row.length; at += width) {
      int carry = 0;
      for (int significance = 0; significance < width; significance++) {
        int i = at + place(significance);
        carry += (row[i] & 0xff) + (row[i - width] & 0xff);
        row[i] = (byte) carry;
        carry >>= Byte.SIZE;
      }
    }
  }

  /** The highest bytes of all samples come first, and each byte is a difference. */
  private void sumBytePlanes() {
    byte[] planes = row.clone();
    for (int i = 1; i < planes.length; i++) {
      planes[i] += planes[i - 1];
    }
    int samples = layout.chunkWidth();
    for (int plane = 0; plane < width; plane++) {
      int place = place(width - 1 - plane);
      for (int x = 0; x < samples; x++) {
        row[x * width + place] = planes[plane * samples + x];
      }
    }
  }

  private int place(int significance) {
    return layout.order().equals(ByteOrder.LITTLE_ENDIAN) ? significance : width - 1 - significance;
  }

  @Override
  public void close() throws IOException {
    chunk.close();
  }

  /** A part of a file. Closing it leaves the file open. */
  private static final class FilePart extends InputStream {
    private final FileChannel channel;
    private long position;
    private long left;

    FilePart(FileChannel channel, long position, long bytes) {
      this.channel = channel;
      this.position = position;
      this.left = bytes;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = (int) Math.min(length, left);
      FileBytes.read(channel, position, ByteBuffer.wrap(into, offset, count));
      position += count;
      left -= count;
      return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }
  }
}

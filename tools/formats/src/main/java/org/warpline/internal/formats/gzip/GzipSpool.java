package org.warpline.internal.formats.gzip;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import org.warpline.internal.imaging.FileBytes;

/**
 * A gzip stream (RFC 1952) of one member whose content arrives in any order, from any threads.
 *
 * <p>Each piece is compressed on its own and waits in a nameless file, so memory stays small, and
 * the bytes depend on how the content is cut but not on who wrote it when.
 */
public final class GzipSpool implements Closeable {
  /** Deflate, no name, no time, unknown system. */
  private static final byte[] MEMBER_HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, -1};

  private static final short EMPTY_FINAL_BLOCK = 3;

  private record Piece(long position, int bytes, int crc, long spooledAt, int spooledBytes) {}

  private final FileChannel spool;
  private final AtomicLong spoolEnd = new AtomicLong();
  private final Queue<Piece> pieces = new ConcurrentLinkedQueue<>();
  private final Queue<WordDeflater> idleDeflaters = new ConcurrentLinkedQueue<>();

  public GzipSpool(Path folder) throws IOException {
    this.spool = FileBytes.createNameless(folder);
  }

  /** Compresses, in this thread, bytes that belong at a position of the content. */
  public void write(long position, byte[] data, int length) throws IOException {
    WordDeflater idle = idleDeflaters.poll();
    WordDeflater deflater = idle == null ? new WordDeflater() : idle;
    for (int offset = 0; offset < length; offset += WordDeflater.PIECE_BYTES) {
      int bytes = Math.min(WordDeflater.PIECE_BYTES, length - offset);
      CRC32 crc = new CRC32();
      crc.update(data, offset, bytes);
      ByteBuffer packed = deflater.deflate(data, offset, bytes);
      int spooledBytes = packed.remaining();
      long spooledAt = spoolEnd.getAndAdd(spooledBytes);
      FileBytes.write(spool, spooledAt, packed);
      pieces.add(
          new Piece(position + offset, bytes, (int) crc.getValue(), spooledAt, spooledBytes));
    }
    idleDeflaters.add(deflater);
  }

  /** Writes the stream to an empty file, once every byte of the content has been given once. */
  public void finish(FileChannel file) throws IOException {
    List<Piece> ordered = new ArrayList<>(pieces);
    ordered.sort(Comparator.comparingLong(Piece::position));
    FileBytes.write(file, 0, ByteBuffer.wrap(MEMBER_HEADER));
    file.position(MEMBER_HEADER.length);
    JoinedCrc crc = new JoinedCrc();
    long contentBytes = 0;
    for (Piece piece : ordered) {
      if (piece.position() != contentBytes) {
        throw new IllegalStateException("a gap or an overlap at byte " + contentBytes);
      }
      for (long copied = 0; copied < piece.spooledBytes(); ) {
        copied += spool.transferTo(piece.spooledAt() + copied, piece.spooledBytes() - copied, file);
      }
      crc.append(piece.crc(), piece.bytes());
      contentBytes += piece.bytes();
    }
    ByteBuffer end = FileBytes.littleEndian(10);
    end.putShort(EMPTY_FINAL_BLOCK).putInt(crc.value()).putInt((int) contentBytes);
    FileBytes.write(file, file.position(), end.flip());
  }

  @Override
  public void close() throws IOException {
    idleDeflaters.clear();
    spool.close();
  }
}

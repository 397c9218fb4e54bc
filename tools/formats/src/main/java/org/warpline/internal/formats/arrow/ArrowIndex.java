package org.warpline.internal.formats.arrow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * An open Arrow volume's header, and where each plane lies. A batch's message is read when one of
 * its planes is first asked for, so thousands of ranks do not each visit the whole file.
 */
final class ArrowIndex {
  private static final int TAIL_BYTES = Integer.BYTES + ArrowLayout.MAGIC.length();

  private final Path file;
  private final FileChannel channel;
  private final long fileBytes;
  private final Footer footer;
  private final VolumeHeader header;
  private final int planes;
  private final long rowBytes;
  private final boolean hasChecksums;
  private final int rowsPerBatch;
  private final Map<Integer, List<Plane>> batches = new HashMap<>();

  /** One component at one z. Format 1 has no checksums. */
  record Plane(long position, @Nullable Integer checksum) {}

  private ArrowIndex(Path file, FileChannel channel, boolean written) throws IOException {
    this.file = file;
    this.channel = channel;
    this.fileBytes = channel.size();
    this.footer = readFooter();
    this.header = ArrowSchema.parse(file, footer.schema());
    this.hasChecksums = footer.schema().fieldsLength() > 1;
    this.planes = header.grid().shape().nz();
    this.rowBytes = ArrowSchema.valuesPerRow(header) * Float.BYTES;
    int count = footer.recordBatchesLength();
    if (planes * rowBytes > fileBytes || count < 1) {
      throw Failure.badFile(file, "its metadata claim more voxels than the file holds");
    }
    this.rowsPerBatch =
        written ? Math.clamp(readBatch(footer.recordBatches(0)).length(), 1, planes) : 0;
    if (written && count != Math.ceilDiv(planes, rowsPerBatch)) {
      throw unevenBatches();
    }
  }

  static ArrowIndex open(Path file) {
    return open(file, true);
  }

  /** Reads no batch, so the file may be one that has only been created. */
  static VolumeHeader headerOf(Path file) {
    ArrowIndex index = open(file, false);
    index.close();
    return index.header;
  }

  private static ArrowIndex open(Path file, boolean written) {
    try {
      FileChannel channel = FileChannel.open(file);
      try {
        return new ArrowIndex(file, channel, written);
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
    } catch (IOException | RuntimeException e) {
      throw explained(file, e);
    }
  }

  VolumeHeader header() {
    return header;
  }

  FileChannel channel() {
    return channel;
  }

  synchronized Plane plane(int component, int z) {
    Objects.checkIndex(component, header.components());
    return batches
        .computeIfAbsent(z / rowsPerBatch, this::planesOf)
        .get(z % rowsPerBatch * header.components() + component);
  }

  private List<Plane> planesOf(int batch) {
    try {
      return locatePlanes(batch);
    } catch (IOException | RuntimeException e) {
      throw explained(file, e);
    }
  }

  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  private Footer readFooter() throws IOException {
    if (fileBytes < TAIL_BYTES || !hasMagicAt(0)) {
      throw Failure.badFile(file, "is not an Arrow IPC file");
    }
    if (!hasMagicAt(fileBytes - ArrowLayout.MAGIC.length())) {
      throw Failure.badFile(file, "the file is cut off: it has no Arrow footer");
    }
    int bytes = FileBytes.read(channel, fileBytes - TAIL_BYTES, Integer.BYTES).getInt();
    return Footer.getRootAsFooter(readMetadata(fileBytes - TAIL_BYTES - bytes, bytes));
  }

  private boolean hasMagicAt(long position) throws IOException {
    ByteBuffer found = FileBytes.read(channel, position, ArrowLayout.MAGIC.length());
    return new String(FileBytes.arrayOf(found), StandardCharsets.ISO_8859_1)
        .equals(ArrowLayout.MAGIC);
  }

  private ByteBuffer readMetadata(long position, int bytes) throws IOException {
    if (bytes > Limits.METADATA_BYTES) {
      throw Failure.badFile(
          file, "claims " + bytes + " bytes of metadata; the limit is " + Limits.METADATA_BYTES);
    }
    return FileBytes.read(channel, position, bytes);
  }

  private RecordBatch readBatch(Block block) throws IOException {
    ByteBuffer framed = readMetadata(block.offset(), block.metaDataLength());
    if (framed.getLong(0) == 0) {
      throw Failure.badFile(file, "is damaged: a slab was never written. Copy or make it again.");
    }
    // Files from before Arrow 0.15 have the length without the marker before it.
    framed.position(framed.getInt(0) == ArrowLayout.CONTINUATION ? 8 : 4);
    Message message = Message.getRootAsMessage(framed);
    if (message.headerType() != MessageHeader.RecordBatch) {
      throw damaged(file, null);
    }
    return (RecordBatch) message.header(new RecordBatch());
  }

  private List<Plane> locatePlanes(int number) throws IOException {
    Block block = footer.recordBatches(number);
    RecordBatch batch = readBatch(block);
    int rows = Math.min(rowsPerBatch, planes - number * rowsPerBatch);
    if (batch.length() != rows) {
      throw unevenBatches();
    }
    if (batch.compression() != null) {
      throw Failure.badFile(file, "its Arrow batches are compressed; save them uncompressed");
    }
    int columns = hasChecksums ? 2 : 1;
    if (batch.nodesLength() != 2 * columns || batch.buffersLength() != 3 * columns) {
      throw damaged(file, null);
    }
    if (batch.nodes(0).nullCount() != 0 || batch.nodes(1).nullCount() != 0) {
      throw Failure.badFile(file, "some of its voxels are null");
    }
    long values = locate(block, batch.buffers(2), rows * rowBytes);
    int count = rows * header.components();
    ByteBuffer checksums = null;
    if (hasChecksums) {
      int bytes = count * Integer.BYTES;
      checksums = FileBytes.read(channel, locate(block, batch.buffers(5), bytes), bytes);
    }
    List<Plane> found = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      long position = values + i * (rowBytes / header.components());
      found.add(new Plane(position, checksums == null ? null : checksums.getInt()));
    }
    return found;
  }

  private long locate(Block block, Buffer buffer, long bytes) {
    long position = Math.addExact(block.offset() + block.metaDataLength(), buffer.offset());
    if (buffer.offset() < 0 || buffer.length() < bytes || position > fileBytes - bytes) {
      throw damaged(file, null);
    }
    return position;
  }

  private Failure unevenBatches() {
    return Failure.badFile(
        file, "its Arrow batches do not cut its " + planes + " planes into equal slabs");
  }

  /** Java's flat buffers have no verifier: a bad offset shows as some unchecked exception. */
  private static Failure explained(Path file, Exception cause) {
    return switch (cause) {
      case Failure failure -> failure;
      case IOException failed -> FileFailures.reading(file, failed);
      default -> damaged(file, cause);
    };
  }

  private static Failure damaged(Path file, @Nullable Exception cause) {
    return new Failure(Failure.BAD_INPUT, file + ": its Arrow metadata are damaged", cause);
  }
}

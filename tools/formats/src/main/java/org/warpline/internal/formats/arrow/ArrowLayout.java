package org.warpline.internal.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * Where each byte of a volume's Arrow IPC file goes: the schema, then a record batch for each slab
 * (message, voxels, checksums), then the footer. Arrow's own writer needs all batches in order in
 * one process, so this uses only Arrow's definitions of the messages.
 *
 * <p>An NFS client writes whole pages, its stale copy of others' bytes included. So schema, slabs
 * and footer each have pages of their own, unless there is one slab and so one writer.
 */
final class ArrowLayout {
  static final String MAGIC = "ARROW1";
  static final int CONTINUATION = -1;

  /** A batch's message with its padding. */
  static final int MESSAGE_BYTES = 512;

  /** The magic, padded to eight bytes. */
  private static final int FIRST_MESSAGE = 8;

  /** The continuation marker and the length. */
  private static final int PREFIX_BYTES = 2 * Integer.BYTES;

  /** What the format recommends for buffers. */
  private static final int ALIGNMENT = 64;

  /** The largest page of Linux on x86, ARM and POWER. */
  private static final int PAGE_BYTES = 1 << 16;

  private static final int VALUES_PER_SLAB = 1 << 20;

  private final VolumeHeader header;
  private final long valuesPerRow;
  private final int planesPerSlab;
  private final int alignment;
  private final byte[] schemaMessage;
  private final long firstSlab;

  ArrowLayout(VolumeHeader header) {
    this.header = header;
    valuesPerRow = ArrowSchema.valuesPerRow(header);
    planesPerSlab = (int) Math.max(1, VALUES_PER_SLAB / valuesPerRow);
    alignment = slabCount() > 1 ? PAGE_BYTES : ALIGNMENT;
    FlatBufferBuilder builder = new FlatBufferBuilder();
    schemaMessage = message(builder, MessageHeader.Schema, ArrowSchema.build(builder, header), 0);
    firstSlab = aligned(FIRST_MESSAGE + PREFIX_BYTES + schemaMessage.length, alignment);
  }

  int slabCount() {
    return Math.ceilDiv(header.grid().shape().nz(), planesPerSlab);
  }

  int slabOf(int z) {
    return z / planesPerSlab;
  }

  Region region(int slab) {
    Shape shape = header.grid().shape();
    int z = slab * planesPerSlab;
    return Region.slab(shape, z, Math.min(planesPerSlab, shape.nz() - z));
  }

  long position(int slab) {
    return firstSlab + slab * paddedBytes(0);
  }

  long planePosition(int component, int z) {
    long planeValues = valuesPerRow / header.components();
    long before = (z % planesPerSlab) * valuesPerRow + component * planeValues;
    return position(slabOf(z)) + MESSAGE_BYTES + before * Float.BYTES;
  }

  /** Counted from the start of the slab, like {@link #usedBytes}. */
  long checksumOffset(int slab) {
    return MESSAGE_BYTES + aligned(region(slab).nz() * valuesPerRow * Float.BYTES, ALIGNMENT);
  }

  long usedBytes(int slab) {
    return checksumOffset(slab) + (long) region(slab).nz() * header.components() * Integer.BYTES;
  }

  private long paddedBytes(int slab) {
    return aligned(usedBytes(slab), alignment);
  }

  /** Writes all but the slabs. */
  void writeSchemaAndFooter(FileChannel channel) throws IOException {
    byte[] magic = MAGIC.getBytes(StandardCharsets.US_ASCII);
    ByteBuffer start = FileBytes.littleEndian(FIRST_MESSAGE + PREFIX_BYTES + schemaMessage.length);
    start.put(magic).position(FIRST_MESSAGE);
    start.putInt(CONTINUATION).putInt((int) firstSlab - FIRST_MESSAGE - PREFIX_BYTES);
    FileBytes.write(channel, 0, start.put(schemaMessage).flip());

    byte[] footer = footer();
    ByteBuffer end = FileBytes.littleEndian(3 * Integer.BYTES + footer.length + magic.length);
    end.putInt(CONTINUATION).putInt(0).put(footer).putInt(footer.length).put(magic);
    int last = slabCount() - 1;
    FileBytes.write(channel, position(last) + paddedBytes(last), end.flip());
  }

  /** Flat buffers are built from the back, so each list is given last entry first. */
  ByteBuffer slabMessage(int slab) {
    long rows = region(slab).nz();
    long values = rows * valuesPerRow;
    long checksums = rows * header.components();
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, 4);
    for (long length : new long[] {checksums, rows, values, rows}) {
      FieldNode.createFieldNode(builder, length, 0);
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, 6);
    addColumn(builder, checksumOffset(slab) - MESSAGE_BYTES, checksums * Integer.BYTES);
    addColumn(builder, 0, values * Float.BYTES);
    int buffers = builder.endVector();
    int batch = RecordBatch.createRecordBatch(builder, rows, nodes, buffers, 0, 0);
    ByteBuffer framed = FileBytes.littleEndian(MESSAGE_BYTES);
    framed.putInt(CONTINUATION).putInt(MESSAGE_BYTES - PREFIX_BYTES);
    long bodyBytes = paddedBytes(slab) - MESSAGE_BYTES;
    return framed.put(message(builder, MessageHeader.RecordBatch, batch, bodyBytes)).clear();
  }

  /** Nothing is null, so the validity buffers of a list and of its items are empty. */
  private static void addColumn(FlatBufferBuilder builder, long offset, long bytes) {
    Buffer.createBuffer(builder, offset, bytes);
    Buffer.createBuffer(builder, offset, 0);
    Buffer.createBuffer(builder, offset, 0);
  }

  private static byte[] message(FlatBufferBuilder builder, byte kind, int content, long bodyBytes) {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, content, bodyBytes, 0));
    return builder.sizedByteArray();
  }

  private byte[] footer() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = ArrowSchema.build(builder, header);
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, slabCount());
    for (int slab = slabCount() - 1; slab >= 0; slab--) {
      Block.createBlock(builder, position(slab), MESSAGE_BYTES, paddedBytes(slab) - MESSAGE_BYTES);
    }
    int blocks = builder.endVector();
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, schema, dictionaries, blocks, 0));
    return builder.sizedByteArray();
  }

  private static long aligned(long bytes, int alignment) {
    return Math.ceilDiv(bytes, alignment) * alignment;
  }
}

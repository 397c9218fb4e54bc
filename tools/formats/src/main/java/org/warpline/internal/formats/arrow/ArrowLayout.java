package org.warpline.internal.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * Writes all of an Arrow IPC file but its voxels. Arrow's own writer cannot: it needs each batch
 * whole, in order, in one process. So this uses only Arrow's definitions of the messages.
 */
final class ArrowLayout {
  static final String MAGIC = "ARROW1";
  static final int CONTINUATION = -1;

  /** The magic, padded to eight bytes. */
  private static final long FIRST_MESSAGE = 8;

  /** What the format recommends for buffers. */
  private static final int ALIGNMENT = 64;

  private static final int VALUES_PER_BATCH = 1 << 20;

  private record Batch(long position, int messageBytes, long bodyBytes) {}

  private ArrowLayout() {}

  static void write(FileChannel channel, VolumeHeader header) throws IOException {
    byte[] magic = MAGIC.getBytes(StandardCharsets.US_ASCII);
    FileBytes.write(channel, 0, ByteBuffer.wrap(magic));
    long position = FIRST_MESSAGE + writeMessage(channel, FIRST_MESSAGE, schemaMessage(header));

    int planes = header.grid().shape().nz();
    long valuesPerRow = ArrowSchema.valuesPerRow(header);
    int rowsPerBatch = (int) Math.max(1, VALUES_PER_BATCH / valuesPerRow);
    List<Batch> batches = new ArrayList<>();
    for (int z = 0; z < planes; z += rowsPerBatch) {
      int rows = Math.min(rowsPerBatch, planes - z);
      long values = rows * valuesPerRow;
      long bodyBytes = aligned(values * Float.BYTES);
      int messageBytes = writeMessage(channel, position, batchMessage(rows, values, bodyBytes));
      batches.add(new Batch(position, messageBytes, bodyBytes));
      position += messageBytes + bodyBytes;
    }

    byte[] footer = footer(header, batches);
    ByteBuffer end = FileBytes.littleEndian(3 * Integer.BYTES + footer.length + magic.length);
    end.putInt(CONTINUATION).putInt(0).put(footer).putInt(footer.length).put(magic);
    FileBytes.write(channel, position, end.flip());
  }

  /** Pads the message so that its body is aligned in the file, and returns the bytes written. */
  private static int writeMessage(FileChannel channel, long position, byte[] message)
      throws IOException {
    int prefix = 2 * Integer.BYTES;
    int bytes = (int) (aligned(position + prefix + message.length) - position);
    ByteBuffer framed = FileBytes.littleEndian(bytes);
    framed.putInt(CONTINUATION).putInt(bytes - prefix).put(message);
    FileBytes.write(channel, position, framed.clear());
    return bytes;
  }

  private static byte[] schemaMessage(VolumeHeader header) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return message(builder, MessageHeader.Schema, ArrowSchema.build(builder, header), 0);
  }

  /** Flat buffers are built from the back, so each list is given last entry first. */
  private static byte[] batchMessage(int rows, long values, long bodyBytes) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, 2);
    FieldNode.createFieldNode(builder, values, 0);
    FieldNode.createFieldNode(builder, rows, 0);
    int nodes = builder.endVector();
    // Nothing is null, so the validity buffers of the list and of its items are empty.
    RecordBatch.startBuffersVector(builder, 3);
    Buffer.createBuffer(builder, 0, values * Float.BYTES);
    Buffer.createBuffer(builder, 0, 0);
    Buffer.createBuffer(builder, 0, 0);
    int buffers = builder.endVector();
    int batch = RecordBatch.createRecordBatch(builder, rows, nodes, buffers, 0, 0);
    return message(builder, MessageHeader.RecordBatch, batch, bodyBytes);
  }

  private static byte[] message(FlatBufferBuilder builder, byte kind, int content, long bodyBytes) {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, content, bodyBytes, 0));
    return builder.sizedByteArray();
  }

  private static byte[] footer(VolumeHeader header, List<Batch> batches) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = ArrowSchema.build(builder, header);
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, batches.size());
    for (Batch batch : batches.reversed()) {
      Block.createBlock(builder, batch.position(), batch.messageBytes(), batch.bodyBytes());
    }
    int blocks = builder.endVector();
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, schema, dictionaries, blocks, 0));
    return builder.sizedByteArray();
  }

  private static long aligned(long bytes) {
    return Math.ceilDiv(bytes, ALIGNMENT) * ALIGNMENT;
  }
}

package org.warpline.internal.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.image.Streams;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.formats.image.ValueCoding;

/** The numeric matrices of a small MAT-file: level 4, as ITK writes it, or level 5, as SPM does. */
public final class MatlabFile {
  private static final int LEVEL_5_HEADER_BYTES = 128;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int FIRST_NUMERIC_CLASS = 6;

  private static final VoxelType[] LEVEL_4_TYPES = {
    VoxelType.FLOAT64,
    VoxelType.FLOAT32,
    VoxelType.INT32,
    VoxelType.INT16,
    VoxelType.UINT16,
    VoxelType.UINT8
  };

  private record Element(int type, ByteBuffer content) {}

  private final Map<String, double[]> variables = new LinkedHashMap<>();
  private int unpackableBytes = Limits.METADATA_BYTES;

  private MatlabFile() {}

  /** Other tools give the same suffix to text, which has no zero among its first bytes. */
  public static boolean isOne(Path file) throws IOException {
    byte[] head = Streams.head(file, 0, Packing.NONE, 6);
    return isLevel5(head)
        || (head.length == 6 && ((head[0] | head[1]) == 0 || (head[2] | head[3]) == 0));
  }

  /** Each matrix by name, in the file's order, column after column. */
  public static Map<String, double[]> read(Path file) {
    MatlabFile parsed = new MatlabFile();
    try {
      byte[] bytes = Streams.head(file, 0, Packing.NONE, Limits.METADATA_BYTES);
      if (isLevel5(bytes)) {
        parsed.readLevel5(ByteBuffer.wrap(bytes));
      } else {
        parsed.readLevel4(ByteBuffer.wrap(bytes));
      }
      return parsed.variables;
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | ArithmeticException e) {
      throw new Failure(
          Failure.BAD_INPUT, file + ": is a MATLAB file that is damaged, cut off or too large", e);
    }
  }

  private static boolean isLevel5(byte[] head) {
    return head.length >= 6 && new String(head, 0, 6, StandardCharsets.ISO_8859_1).equals("MATLAB");
  }

  private void readLevel4(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      // The first number's digits are byte order, 0, type and kind.
      int first = bytes.order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.position());
      bytes.order(first >= 0 && first < 2000 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      VoxelType type = LEVEL_4_TYPES[bytes.getInt() / 10 % 10];
      int count = Math.multiplyExact(bytes.getInt(), bytes.getInt());
      int parts = bytes.getInt() == 0 ? 1 : 2;
      String name = text(take(bytes, bytes.getInt()));
      variables.put(
          name, numbers(take(bytes, Math.multiplyExact(count, parts * type.bytes())), type));
    }
  }

  private void readLevel5(ByteBuffer bytes) throws IOException {
    boolean isLittle = bytes.get(LEVEL_5_HEADER_BYTES - 2) == 'I';
    bytes.order(isLittle ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    bytes.position(LEVEL_5_HEADER_BYTES);
    while (bytes.hasRemaining()) {
      Element element = element(bytes);
      if (element.type() == COMPRESSED) {
        element = element(inflated(element.content()));
      }
      if (element.type() == MATRIX) {
        readMatrix(element.content());
      }
    }
  }

  private void readMatrix(ByteBuffer parts) {
    if ((element(parts).content().getInt() & 0xff) < FIRST_NUMERIC_CLASS) {
      return;
    }
    element(parts); // dimensions
    String name = text(element(parts).content());
    Element real = element(parts);
    VoxelType type =
        switch (real.type()) {
          case 1 -> VoxelType.INT8;
          case 2 -> VoxelType.UINT8;
          case 3 -> VoxelType.INT16;
          case 4 -> VoxelType.UINT16;
          case 5 -> VoxelType.INT32;
          case 6 -> VoxelType.UINT32;
          case 7 -> VoxelType.FLOAT32;
          case 9 -> VoxelType.FLOAT64;
          case 12 -> VoxelType.INT64;
          case 13 -> VoxelType.UINT64;
          default -> throw new IllegalArgumentException("data type " + real.type());
        };
    variables.put(name, numbers(real.content(), type));
  }

  /** Up to four bytes share the tag's eight; all but compressed data are padded to eight. */
  private static Element element(ByteBuffer bytes) {
    int tag = bytes.getInt();
    if (tag >>> 16 != 0) {
      return new Element(tag & 0xffff, take(bytes, Integer.BYTES).limit(tag >>> 16));
    }
    int size = bytes.getInt();
    Element element = new Element(tag, take(bytes, size));
    take(bytes, tag == COMPRESSED ? 0 : Math.min(-size & 7, bytes.remaining()));
    return element;
  }

  private ByteBuffer inflated(ByteBuffer packed) throws IOException {
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit()))) {
      byte[] unpacked = in.readNBytes(unpackableBytes);
      unpackableBytes -= unpacked.length;
      return ByteBuffer.wrap(unpacked).order(packed.order());
    }
  }

  private static ByteBuffer take(ByteBuffer bytes, int count) {
    ByteBuffer taken = bytes.slice(bytes.position(), count).order(bytes.order());
    bytes.position(bytes.position() + count);
    return taken;
  }

  private static String text(ByteBuffer bytes) {
    return StandardCharsets.ISO_8859_1.decode(bytes).toString().trim();
  }

  private static double[] numbers(ByteBuffer bytes, VoxelType type) {
    ValueCoding coding = ValueCoding.unscaled(type, bytes.order());
    double[] numbers = new double[bytes.limit() / type.bytes()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = coding.valueAt(bytes, i);
    }
    return numbers;
  }
}

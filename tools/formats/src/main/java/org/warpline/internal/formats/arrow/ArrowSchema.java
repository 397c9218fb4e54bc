package org.warpline.internal.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * A header as an Arrow schema: a column of tensors and one of their checksums, with one row per
 * plane, and metadata.
 */
final class ArrowSchema {
  private static final String VERSION = "warpline.format_version";
  private static final String FIELD = "warpline.field";
  private static final String UNITS = "warpline.units";
  private static final String SHAPE = "warpline.shape";
  private static final String COMPONENTS = "warpline.components";
  private static final String VOXEL_TO_WORLD = "warpline.voxel_to_world";
  private static final String ATTRIBUTE = "warpline.attribute.";
  private static final String CHECKSUM = "warpline.metadata_crc32c";
  private static final int MAX_KEYS = 1000;

  private ArrowSchema() {}

  static long valuesPerRow(VolumeHeader header) {
    Shape shape = header.grid().shape();
    return (long) header.components() * shape.ny() * shape.nx();
  }

  /** Adds the schema to a flat buffer and returns its offset. */
  static int build(FlatBufferBuilder builder, VolumeHeader header) {
    int float32 = FloatingPoint.createFloatingPoint(builder, Precision.SINGLE);
    int item = field(builder, "item", Type.FloatingPoint, float32, new int[0], Map.of());
    int list = FixedSizeList.createFixedSizeList(builder, Math.toIntExact(valuesPerRow(header)));
    int voxels =
        field(builder, "voxels", Type.FixedSizeList, list, new int[] {item}, tensor(header));
    int uint32 = Int.createInt(builder, Integer.SIZE, false);
    int sum = field(builder, "item", Type.Int, uint32, new int[0], Map.of());
    int sums = FixedSizeList.createFixedSizeList(builder, header.components());
    int checksums = field(builder, "crc32c", Type.FixedSizeList, sums, new int[] {sum}, Map.of());
    int fields = Schema.createFieldsVector(builder, new int[] {voxels, checksums});
    int metadata = keyValues(builder, metadata(header));
    return Schema.createSchema(builder, Endianness.Little, fields, metadata, 0);
  }

  private static int field(
      FlatBufferBuilder builder,
      String name,
      byte kind,
      int type,
      int[] children,
      Map<String, String> metadata) {
    int nameText = builder.createString(name);
    int childList = Field.createChildrenVector(builder, children);
    int pairs = keyValues(builder, metadata);
    // Nullable, as the storage type of the tensor extension is in Arrow's own libraries.
    return Field.createField(builder, nameText, true, kind, type, 0, childList, pairs);
  }

  private static int keyValues(FlatBufferBuilder builder, Map<String, String> metadata) {
    int[] pairs = new int[metadata.size()];
    int next = 0;
    for (Map.Entry<String, String> entry : new TreeMap<>(metadata).entrySet()) {
      int key = builder.createString(entry.getKey());
      pairs[next++] = KeyValue.createKeyValue(builder, key, builder.createString(entry.getValue()));
    }
    return Schema.createCustomMetadataVector(builder, pairs);
  }

  private static Map<String, String> tensor(VolumeHeader header) {
    Shape shape = header.grid().shape();
    String sizes = header.components() + "," + shape.ny() + "," + shape.nx();
    return Map.of(
        "ARROW:extension:name",
        "arrow.fixed_shape_tensor",
        "ARROW:extension:metadata",
        "{\"shape\":[" + sizes + "],\"dim_names\":[\"component\",\"y\",\"x\"]}");
  }

  private static Map<String, String> metadata(VolumeHeader header) {
    Shape shape = header.grid().shape();
    StringJoiner matrix = new StringJoiner(",");
    for (double entry : header.grid().voxelToWorld().toArray()) {
      matrix.add(Double.toString(entry));
    }
    Map<String, String> metadata = new TreeMap<>();
    metadata.put(VERSION, Integer.toString(ArrowVolume.FORMAT_VERSION));
    metadata.put(FIELD, header.field());
    metadata.put(UNITS, header.units());
    metadata.put(SHAPE, shape.nx() + "," + shape.ny() + "," + shape.nz());
    metadata.put(COMPONENTS, Integer.toString(header.components()));
    metadata.put(VOXEL_TO_WORLD, matrix.toString());
    for (Map.Entry<String, String> attribute : header.attributes().entrySet()) {
      metadata.put(ATTRIBUTE + attribute.getKey(), attribute.getValue());
    }
    metadata.put(CHECKSUM, checksum(metadata));
    return metadata;
  }

  /** Of the lines KEY=VALUE in the order of our keys. Other programs may add keys of their own. */
  private static String checksum(Map<String, String> sorted) {
    CRC32C checksum = new CRC32C();
    for (Map.Entry<String, String> entry : sorted.entrySet()) {
      if (entry.getKey().startsWith("warpline.") && !entry.getKey().equals(CHECKSUM)) {
        String line = entry.getKey() + "=" + entry.getValue() + "\n";
        checksum.update(line.getBytes(StandardCharsets.UTF_8));
      }
    }
    return Long.toString(checksum.getValue());
  }

  /** The header of a schema. A damaged flat buffer may throw any unchecked exception. */
  static VolumeHeader parse(Path file, Schema schema) {
    Map<String, String> metadata = metadataOf(file, schema);
    boolean hasChecksums = knownVersion(file, metadata) > 1;
    if (hasChecksums && !checksum(metadata).equals(metadata.get(CHECKSUM))) {
      throw Failure.badFile(file, "is damaged: its metadata do not match their checksum");
    }
    String[] sizes = list(file, metadata, SHAPE, 3);
    long components = Long.parseLong(list(file, metadata, COMPONENTS, 1)[0]);
    Shape shape =
        Limits.checkedShape(
            file,
            Long.parseLong(sizes[0]),
            Long.parseLong(sizes[1]),
            Long.parseLong(sizes[2]),
            components);
    double[] matrix = new double[12];
    String[] entries = list(file, metadata, VOXEL_TO_WORLD, matrix.length);
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = Double.parseDouble(entries[i]);
    }
    Grid grid = Limits.checkedGrid(file, shape, new Affine(matrix));
    Map<String, String> attributes = new TreeMap<>();
    for (Map.Entry<String, String> entry : metadata.entrySet()) {
      if (entry.getKey().startsWith(ATTRIBUTE)) {
        attributes.put(entry.getKey().substring(ATTRIBUTE.length()), entry.getValue());
      }
    }
    String field = metadata.getOrDefault(FIELD, "image");
    String units = metadata.getOrDefault(UNITS, "");
    VolumeHeader header = new VolumeHeader(grid, (int) components, field, units, attributes);
    if (schema.fieldsLength() != (hasChecksums ? 2 : 1)
        || !startsWithColumnOfFloats(schema, valuesPerRow(header))) {
      throw Failure.badFile(file, "its column is not one of float32 planes of a grid of " + shape);
    }
    return header;
  }

  private static Map<String, String> metadataOf(Path file, Schema schema) {
    Map<String, String> metadata = new TreeMap<>();
    long characters = 0;
    for (int i = 0; i < schema.customMetadataLength(); i++) {
      KeyValue pair = schema.customMetadata(i);
      String value = pair.value() == null ? "" : pair.value();
      metadata.put(pair.key(), value);
      // Entries of a flat buffer can share their text, so its size does not bound theirs.
      characters += pair.key().length() + value.length();
      if (i == MAX_KEYS || characters > Limits.METADATA_BYTES) {
        throw Failure.badFile(file, "its Arrow metadata are larger than the limit");
      }
    }
    return metadata;
  }

  private static int knownVersion(Path file, Map<String, String> metadata) {
    if (!metadata.containsKey(VERSION)) {
      throw Failure.badFile(file, "is an Arrow file, but not a volume: it has no " + VERSION);
    }
    int version = Integer.parseInt(list(file, metadata, VERSION, 1)[0]);
    if (version < 1 || version > ArrowVolume.FORMAT_VERSION) {
      throw Failure.badFile(
          file,
          "has volume format version "
              + version
              + ", and this release reads up to version "
              + ArrowVolume.FORMAT_VERSION
              + "; use a newer Warpline");
    }
    return version;
  }

  private static String[] list(Path file, Map<String, String> metadata, String key, int count) {
    String value = metadata.get(key);
    String[] items = value == null ? new String[0] : value.replace(" ", "").split(",", count + 1);
    if (items.length != count) {
      throw Failure.badFile(file, "its metadata lack " + key + " with " + count + " number(s)");
    }
    return items;
  }

  private static boolean startsWithColumnOfFloats(Schema schema, long valuesPerRow) {
    if (schema.endianness() != Endianness.Little) {
      return false;
    }
    Field column = schema.fields(0);
    if (column.typeType() != Type.FixedSizeList || column.childrenLength() != 1) {
      return false;
    }
    Field item = column.children(0);
    return ((FixedSizeList) column.type(new FixedSizeList())).listSize() == valuesPerRow
        && item.typeType() == Type.FloatingPoint
        && item.dictionary() == null
        && ((FloatingPoint) item.type(new FloatingPoint())).precision() == Precision.SINGLE;
  }
}

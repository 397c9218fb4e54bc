package org.warpline.internal.formats.image;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;

/**
 * Reads labels in one pass. Voxels are stored as codes, which for a type of one or two bytes are
 * the file's own; the table from code to index is filled once all ids are known.
 */
final class LabelLoader {
  /** Labels that went through a slope and an intercept come back only near whole numbers. */
  private static final double WHOLE_WITHIN = 0.02;

  private final ImageHeader header;
  private final ValueCoding coding;
  private final boolean keepsCodes;
  private final boolean[] occurs;
  private final long[] idOfCode;
  private final Map<Long, Integer> codeOfId = new HashMap<>(Map.of(0L, 0));

  private LabelLoader(ImageHeader header) {
    this.header = header;
    this.coding = header.storage().coding();
    this.keepsCodes = coding.type().bytes() <= Short.BYTES;
    this.occurs = new boolean[keepsCodes ? coding.codeCount() : Limits.LABELS + 1];
    this.idOfCode = new long[occurs.length];
  }

  static LabelVolume load(ImageHeader header, Scratch scratch) {
    LabelLoader loader = new LabelLoader(header);
    float[] indexOfCode = new float[loader.occurs.length];
    Volume indices =
        VolumeLoader.filled(scratch.coded(header.volume(), indexOfCode), loader::readCodes);
    LabelVolume labels = new LabelVolume(indices, loader.sortedIds());
    for (int code = 0; code < indexOfCode.length; code++) {
      indexOfCode[code] = labels.indexOf(loader.idOfCode[code]);
    }
    return labels;
  }

  private void readCodes(Volume volume) {
    header.forEachRun(
        (component, index, values, count) ->
            volume.store(
                component, index, keepsCodes ? noted(values, count) : coded(values, count)));
    for (int code = 0; keepsCodes && code < occurs.length; code++) {
      idOfCode[code] = occurs[code] ? wholeNumber(coding.valueOfCode(code)) : 0;
    }
  }

  private ByteBuffer noted(ByteBuffer values, int count) {
    if (coding.type().bytes() == Byte.BYTES) {
      byte[] codes = FileBytes.arrayOf(values);
      for (int i = 0; i < count; i++) {
        occurs[codes[i] & 0xff] = true;
      }
    } else {
      short[] codes = new short[count];
      values.asShortBuffer().get(codes);
      for (short code : codes) {
        occurs[code & 0xffff] = true;
      }
    }
    return values;
  }

  private ByteBuffer coded(ByteBuffer values, int count) {
    boolean exact = coding.type().isInteger() && !coding.isScaled();
    short[] codes = new short[count];
    long lastId = 0;
    int lastCode = 0;
    for (int i = 0; i < count; i++) {
      long id = exact ? coding.integerAt(values, i) : wholeNumber(coding.valueAt(values, i));
      if (id != lastId) {
        lastId = id;
        lastCode = codeOf(id);
      }
      codes[i] = (short) lastCode;
    }
    ByteBuffer packed = FileBytes.littleEndian(Short.BYTES * count);
    packed.asShortBuffer().put(codes);
    return packed;
  }

  private int codeOf(long id) {
    Integer known = codeOfId.get(id);
    if (known != null) {
      return known;
    }
    if (id < 0 && coding.type() == VoxelType.UINT64 && !coding.isScaled()) {
      throw tooLarge(Long.toUnsignedString(id));
    }
    int code = codeOfId.size();
    if (code > Limits.LABELS) {
      throw Failure.badFile(
          header.file(),
          "has more than the limit of " + Limits.LABELS + " labels; is it a label image?");
    }
    codeOfId.put(id, code);
    idOfCode[code] = id;
    return code;
  }

  private long wholeNumber(double value) {
    double whole = Math.rint(value);
    if (Math.abs(value - whole) <= WHOLE_WITHIN && Math.abs(whole) < 0x1p63) {
      return (long) whole;
    }
    if (!Double.isFinite(value)) {
      return 0;
    }
    if (value == whole) {
      throw tooLarge(Double.toString(value));
    }
    throw Failure.badFile(
        header.file(),
        "is not a label image: it holds "
            + (float) value
            + ", and labels are whole numbers; resample labels by nearest neighbour only");
  }

  private Failure tooLarge(String id) {
    return Failure.badFile(header.file(), "the label " + id + " is beyond the limit of 2^63 - 1");
  }

  private long[] sortedIds() {
    long[] sorted = idOfCode.clone();
    Arrays.sort(sorted);
    long[] ids = new long[sorted.length + 1];
    int count = 1;
    for (long id : sorted) {
      if (id != 0 && id != ids[count - 1]) {
        ids[count++] = id;
      }
    }
    return Arrays.copyOf(ids, count);
  }
}

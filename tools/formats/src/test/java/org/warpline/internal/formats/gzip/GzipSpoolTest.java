package org.warpline.internal.formats.gzip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.imaging.FileBytes;

class GzipSpoolTest {
  /** Between them these reach every match length and distance, and the longest codes. */
  enum Content {
    ZEROS,
    NOISE,
    SKEWED_BYTES,
    COPIES,
    ROUNDED_WARP
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void zlibUnpacksOneMemberWithTheSameContent(Content kind) throws Exception {
    Random random = new Random(kind.name().hashCode());
    for (int length : new int[] {1, 3, 4, 5, 255, 260, 4099, 40_000, (1 << 19) + 1, 1_500_002}) {
      byte[] content = content(kind, length, random);
      int pieceBytes = length < 100_000 ? 1 + random.nextInt(length) : length;

      assertThat(unpackOneMember(pack(content, pieceBytes, random), length)).isEqualTo(content);
    }
  }

  @Test
  void theOrderOfWritingLeavesNoTrace() throws IOException {
    byte[] content = content(Content.ROUNDED_WARP, 400_000, new Random(1));
    assertThat(pack(content, 30_000, new Random(2)))
        .isEqualTo(pack(content, 30_000, new Random(3)));
  }

  @Test
  void aRoundedWarpGetsSmallerThanWithZlibsQuickestLevel() throws IOException {
    byte[] content = content(Content.ROUNDED_WARP, 1 << 20, new Random(1));
    try (Deflater zlib = new Deflater(1)) {
      zlib.setInput(content);
      zlib.finish();
      assertThat(pack(content, 1 << 18, new Random(1)).length)
          .isLessThan(zlib.deflate(new byte[content.length]));
    }
  }

  @Test
  void aGapIsAFault() throws IOException {
    try (GzipSpool spool = new GzipSpool(folder);
        FileChannel file = FileBytes.create(folder.resolve("gap.gz"))) {
      spool.write(4, new byte[4], 4);
      assertThatThrownBy(() -> spool.finish(file)).isInstanceOf(IllegalStateException.class);
    }
  }

  private static byte[] content(Content kind, int length, Random random) {
    ByteBuffer words = FileBytes.littleEndian(length + 4096);
    while (words.position() < length) {
      int at = words.position() / 4;
      switch (kind) {
        case ZEROS -> words.putInt(0);
        case NOISE -> words.putInt(random.nextInt());
        case SKEWED_BYTES -> words.put((byte) (-3 * Math.log(1 - random.nextDouble())));
        case COPIES -> {
          int distance = 1 + random.nextInt(1 << (1 + random.nextInt(14)));
          for (int n = random.nextInt(80); n > 0 && distance <= at; n--) {
            words.putInt(words.getInt(words.position() - 4 * distance));
          }
          for (int n = random.nextInt(80); n > 0; n--) {
            words.putInt(random.nextInt());
          }
        }
        case ROUNDED_WARP -> {
          double mm = 4 * Math.sin((at % 256) * 0.05 + (at >> 8) * 0.03) + 2e-4 * at;
          words.putFloat((float) Math.rint(64 * mm) / 64);
        }
      }
    }
    return Arrays.copyOf(FileBytes.arrayOf(words), length);
  }

  private byte[] pack(byte[] content, int pieceBytes, Random random) throws IOException {
    List<Integer> starts = new ArrayList<>();
    for (int start = 0; start < content.length; start += pieceBytes) {
      starts.add(start);
    }
    Collections.shuffle(starts, random);
    Path path = folder.resolve("content.gz");
    try (GzipSpool spool = new GzipSpool(folder);
        FileChannel file = FileBytes.create(path)) {
      for (int start : starts) {
        int end = Math.min(content.length, start + pieceBytes);
        spool.write(start, Arrays.copyOfRange(content, start, end), end - start);
      }
      spool.finish(file);
    }
    return Files.readAllBytes(path);
  }

  private static byte[] unpackOneMember(byte[] gzip, int length) throws DataFormatException {
    try (Inflater zlib = new Inflater(true)) {
      zlib.setInput(gzip, 10, gzip.length - 10);
      byte[] content = new byte[length + 1];
      content = Arrays.copyOf(content, zlib.inflate(content));
      assertThat(zlib.finished()).isTrue();
      assertThat(zlib.getRemaining()).isEqualTo(8);
      CRC32 crc = new CRC32();
      crc.update(content);
      ByteBuffer trailer = ByteBuffer.wrap(gzip, gzip.length - 8, 8).order(ByteOrder.LITTLE_ENDIAN);
      assertThat(trailer.getInt()).isEqualTo((int) crc.getValue());
      assertThat(trailer.getInt()).isEqualTo(length);
      return content;
    }
  }
}

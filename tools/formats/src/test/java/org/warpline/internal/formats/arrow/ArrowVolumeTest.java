package org.warpline.internal.formats.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Require;

class ArrowVolumeTest {
  /** Two whole batches and a shorter one. */
  static final VolumeHeader SEVERAL_BATCHES =
      TestVolumes.header(101, 110, 71, 1).holding(3, "velocity", "voxel").with("padding", "4,5,6");

  private static final Shape SHAPE = SEVERAL_BATCHES.grid().shape();
  private static final Path FIXTURES = Checkout.root().resolve("tools/formats/src/test/fixtures");

  @TempDir Path folder;

  @Test
  void threadsWithUnevenPencilsMakeTheBytesOfOneWriter() throws IOException {
    ArrowStore store = new ArrowStore(folder.resolve("new"));
    store.create("parts", SEVERAL_BATCHES);
    int[] xs = {0, 1, 40, 101};
    int[] zs = {0, 33, 71};
    try (Workers workers = new Workers(6);
        VolumeSink sink = store.sink("parts")) {
      workers.forEach(
          6,
          (_, item) -> {
            int i = item % 3;
            int k = item / 3;
            Region pencil = new Region(xs[i], 0, zs[k], xs[i + 1] - xs[i], 110, zs[k + 1] - zs[k]);
            for (int component = 2; component >= 0; component--) {
              sink.write(component, pencil, TestVolumes.counting(SHAPE, component, pencil));
            }
          });
    }

    assertThat(Files.mismatch(written(SEVERAL_BATCHES), store.path("parts"))).isEqualTo(-1);
  }

  /** The second has planes that are larger than one write. */
  @ParameterizedTest
  @CsvSource({"101, 110, 71", "1025, 683, 2", "3, 2, 5"})
  void sinksOfOneSlabEachMakeTheBytesOfOneWriter(int nx, int ny, int nz) throws IOException {
    VolumeHeader header = TestVolumes.header(nx, ny, nz, 3);
    Path file = folder.resolve("slabs.arrow");
    ArrowVolume.create(file, header);
    ArrowVolume.slabs(header).reversed().forEach(slab -> writeSlab(file, header, slab));

    assertThat(Files.mismatch(written(header), file)).isEqualTo(-1);
  }

  private static void writeSlab(Path file, VolumeHeader header, Region slab) {
    try (VolumeSink sink = ArrowVolume.sink(file)) {
      sink.write(
          slab,
          IntStream.range(0, header.components())
              .mapToObj(component -> TestVolumes.counting(header.grid().shape(), component, slab))
              .toList());
    }
  }

  private Path written(VolumeHeader header) {
    Path file = folder.resolve("whole.arrow");
    ArrowVolume.write(file, TestVolumes.counting(header));
    return file;
  }

  /** Padding, and the copy of the schema that only stream readers use, cannot change a result. */
  @Test
  void noFlippedByteChangesWhatIsRead() throws IOException {
    VolumeHeader header = TestVolumes.header(5, 4, 3, 2).with("padding", "1,1,0");
    Path file = written(header);
    byte[] bytes = Files.readAllBytes(file);
    float[] values = TestVolumes.values(file);
    int reported = 0;
    for (int at = 0; at < bytes.length; at++) {
      for (int bits : new int[] {0x01, 0x03, 0xff}) {
        byte[] flipped = bytes.clone();
        flipped[at] ^= (byte) bits;
        try (VolumeSource source = ArrowVolume.open(Files.write(file, flipped))) {
          assertThat(TestVolumes.values(source)).as("byte %d", at).isEqualTo(values);
          assertThat(source.header()).as("byte %d", at).isEqualTo(header);
        } catch (Failure damage) {
          assertThat(damage).hasMessageContaining("whole.arrow");
          reported++;
        }
      }
    }
    assertThat(reported).isGreaterThan(3 * Float.BYTES * values.length);
  }

  @Test
  void aFlippedByteIsReportedToAReaderOfPartOfItsPlane() throws IOException {
    Path file = written(SEVERAL_BATCHES);
    byte[] bytes = Files.readAllBytes(file);
    bytes[(int) new ArrowLayout(SEVERAL_BATCHES).planePosition(1, 40) + 4 * 101 * 110 - 4] ^= 1;
    try (VolumeSource source = ArrowVolume.open(Files.write(file, bytes))) {
      source.read(0, new Region(0, 0, 40, 1, 1, 1), new float[1]);
      assertThatThrownBy(() -> source.read(1, new Region(0, 0, 40, 1, 1, 1), new float[1]))
          .hasMessageContainingAll("whole.arrow", "plane 40", "checksum");
    }
  }

  @Test
  void aReaderTakesFromTheFileOnlyItsPlanes() throws IOException {
    Path accounts = Require.file(Path.of("/proc/thread-self/io"));
    Path file = folder.resolve("v.arrow");
    ArrowVolume.write(file, TestVolumes.counting(SEVERAL_BATCHES));
    Region pencil = Region.slab(SHAPE, 25, 15);
    float[] values = new float[pencil.voxels()];
    long bytesRead = 0;
    // The first round also reads classes.
    for (int round = 0; round < 2; round++) {
      long before = bytesRead(accounts);
      try (VolumeSource source = ArrowVolume.open(file)) {
        source.read(1, pencil, values);
        assertThat(source.header()).isEqualTo(SEVERAL_BATCHES);
      }
      bytesRead = bytesRead(accounts) - before;
    }

    assertThat(values).isEqualTo(TestVolumes.counting(SHAPE, 1, pencil));
    assertThat(bytesRead).isBetween(4L * values.length, 4L * values.length + 8192);
  }

  private static long bytesRead(Path accounts) throws IOException {
    return Long.parseLong(Files.readAllLines(accounts).getFirst().replace("rchar: ", ""));
  }

  @Test
  void aSlabThatNobodyWroteIsAnErrorAndNotZerosOrOlderVoxels() {
    Path file = written(SEVERAL_BATCHES);
    ArrowVolume.create(file, SEVERAL_BATCHES);
    writeSlab(file, SEVERAL_BATCHES, ArrowVolume.slabs(SEVERAL_BATCHES).getFirst());

    assertThatThrownBy(() -> TestVolumes.values(file))
        .hasMessageContainingAll("whole.arrow", "never written");
  }

  /** These files are never written again: a new format version adds its own beside them. */
  @Test
  void opensWhatEachVersionWrote() {
    VolumeHeader image = TestVolumes.header(5, 4, 3, 1);
    Map<String, String> attributes =
        Map.of(Handover.PADDING, "1,1,0", Handover.BOUNDARY, Handover.BOUNDARY_ZERO);
    VolumeHeader velocity = new VolumeHeader(image.grid(), 3, "velocity", "voxel", attributes);
    Map.of("image-v1.arrow", image, "velocity-v1.arrow", velocity, "velocity-v2.arrow", velocity)
        .forEach(
            (name, header) -> {
              try (VolumeSource source = ArrowVolume.open(FIXTURES.resolve(name))) {
                assertThat(source.header()).isEqualTo(header);
                assertThat(TestVolumes.values(source))
                    .isEqualTo(TestVolumes.values(TestVolumes.counting(header)));
              }
            });
  }

  @Test
  void aNewerVersionIsRefusedByName() throws IOException {
    String bytes =
        Files.readString(FIXTURES.resolve("image-v1.arrow"), StandardCharsets.ISO_8859_1);
    Path newer = folder.resolve("newer.arrow");
    // A flat buffer's string is its length, its characters and a zero.
    Files.writeString(
        newer, bytes.replace("\1\0\0\0" + "1\0", "\1\0\0\0" + "7\0"), StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> ArrowVolume.open(newer))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("newer.arrow", "format version 7", "up to version 2");
  }

  @Test
  void aCutOffFileIsRefused() throws IOException {
    byte[] bytes = Files.readAllBytes(FIXTURES.resolve("image-v1.arrow"));
    Path cut = Files.write(folder.resolve("cut.arrow"), Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> ArrowVolume.open(cut)).hasMessageContainingAll("cut.arrow", "cut off");
  }
}

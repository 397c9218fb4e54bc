package org.warpline.internal.formats.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
  void writersOfUnevenPencilsMakeTheBytesOfOneWriter() throws IOException {
    Path whole = folder.resolve("whole.arrow");
    ArrowVolume.write(whole, TestVolumes.counting(SEVERAL_BATCHES));
    ArrowStore store = new ArrowStore(folder.resolve("new"));
    store.create("parts", SEVERAL_BATCHES);
    int[] xs = {0, 1, 40, 101};
    int[] zs = {0, 33, 71};
    try (Workers workers = new Workers(6)) {
      workers.forEach(
          6,
          (_, rank) -> {
            int i = rank % 3;
            int k = rank / 3;
            Region pencil = new Region(xs[i], 0, zs[k], xs[i + 1] - xs[i], 110, zs[k + 1] - zs[k]);
            try (VolumeSink sink = store.sink("parts")) {
              for (int component = 2; component >= 0; component--) {
                sink.write(component, pencil, TestVolumes.counting(SHAPE, component, pencil));
              }
            }
          });
    }

    assertThat(Files.mismatch(whole, store.path("parts"))).isEqualTo(-1);
  }

  @Test
  void aReaderTakesFromTheFileOnlyItsRegion() throws IOException {
    Path accounts = Require.file(Path.of("/proc/thread-self/io"));
    Path file = folder.resolve("v.arrow");
    ArrowVolume.write(file, TestVolumes.counting(SEVERAL_BATCHES));
    Region pencil = new Region(30, 0, 25, 20, 110, 15);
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
    assertThat(bytesRead).isBetween(4L * values.length, 4L * values.length + 4096);
  }

  private static long bytesRead(Path accounts) throws IOException {
    return Long.parseLong(Files.readAllLines(accounts).getFirst().replace("rchar: ", ""));
  }

  @Test
  void creatingOverAnOlderVolumeLeavesZeros() {
    ArrowStore store = new ArrowStore(folder);
    VolumeHeader header = TestVolumes.header(3, 4, 5, 1);
    ArrowVolume.write(store.path("v"), TestVolumes.counting(header));
    store.create("v", header);
    try (VolumeSource source = store.source("v")) {
      assertThat(TestVolumes.values(source)).containsOnly(0);
    }
  }

  /** These files are never written again: a new format version adds its own beside them. */
  @Test
  void opensWhatVersion1Wrote() {
    VolumeHeader image = TestVolumes.header(5, 4, 3, 1);
    Map<String, String> attributes =
        Map.of(Handover.PADDING, "1,1,0", Handover.BOUNDARY, Handover.BOUNDARY_ZERO);
    VolumeHeader velocity = new VolumeHeader(image.grid(), 3, "velocity", "voxel", attributes);
    Map.of("image-v1.arrow", image, "velocity-v1.arrow", velocity)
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
        .hasMessageContainingAll("newer.arrow", "format version 7", "up to version 1");
  }

  @Test
  void aCutOffFileIsRefused() throws IOException {
    byte[] bytes = Files.readAllBytes(FIXTURES.resolve("image-v1.arrow"));
    Path cut = Files.write(folder.resolve("cut.arrow"), Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> ArrowVolume.open(cut)).hasMessageContainingAll("cut.arrow", "cut off");
  }
}

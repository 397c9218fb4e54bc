package org.warpline.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;

class VolumeTest {
  private static final VolumeHeader HEADER = TestVolumes.header(7, 5, 3, 2);
  private static final Shape SHAPE = HEADER.grid().shape();
  private static final Region INNER = new Region(2, 1, 1, 4, 3, 2);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void aRegionThatIsWrittenChangesNothingAroundIt(long heapBytes) {
    try (Scratch scratch = new Scratch(folder, heapBytes)) {
      Volume volume = scratch.volume(HEADER);
      volume.write(1, INNER, TestVolumes.counting(SHAPE, 1, INNER));

      assertThat(volume.array(0) == null).isEqualTo(heapBytes == 0);
      assertThat(volume.get(1, 5, 3, 2)).isEqualTo(105 + 2 * 35 + 3 * 7 + 5);
      int nonZero = 0;
      float[] all = TestVolumes.values(volume);
      for (int i = 0; i < all.length; i++) {
        assertThat(all[i]).isIn(0f, (float) i);
        nonZero += all[i] == 0 ? 0 : 1;
      }
      assertThat(nonZero).isEqualTo(INNER.voxels());
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 1000000", "2, 0", "2, 1000000"})
  void codesStandForTheirValuesOnTheHeapAndInAFile(int width, long heapBytes) {
    float[] valueOfCode = new float[1 << (8 * width)];
    for (int code = 0; code < valueOfCode.length; code++) {
      valueOfCode[code] = valueOfCode.length - 1 - code;
    }
    try (Scratch scratch = new Scratch(folder, heapBytes)) {
      Volume volume = scratch.coded(HEADER, valueOfCode);
      for (int component = 0; component < 2; component++) {
        ByteBuffer codes = ByteBuffer.allocate(105 * width);
        for (int i = 105 * component; codes.hasRemaining(); i++) {
          codes = width == 1 ? codes.put((byte) ~i) : codes.putShort((short) ~i);
        }
        volume.store(component, 0, codes.flip());
      }

      float[] inner = new float[INNER.voxels()];
      volume.read(1, INNER, inner);
      assertThat(inner).isEqualTo(TestVolumes.counting(SHAPE, 1, INNER));
      assertThat(volume.get(1, 6, 4, 2)).isEqualTo(209);
    }
  }

  @Test
  void indexesBeyondTwoBillionVoxels() {
    try (Scratch scratch = new Scratch(folder)) {
      Volume volume = scratch.volume(TestVolumes.header(1400, 1400, 1400, 1));
      volume.write(0, new Region(1398, 1399, 1399, 2, 1, 1), new float[] {3, 4});

      assertThat(volume.get(0, 1399, 1399, 1399)).isEqualTo(4);
      assertThat(folder).isEmptyDirectory();
    }
  }

  @Test
  void closingAVolumeGivesItsRoomToTheNext() {
    try (Scratch scratch = new Scratch(folder, 1000)) {
      Volume first = scratch.volume(HEADER);
      assertThat(scratch.volume(HEADER).array(0)).isNull();
      first.close();
      assertThat(scratch.volume(HEADER).array(0)).isNotNull();
    }
  }

  @Test
  void aStoreKeepsItsVolumesWhenBorrowersCloseThem() {
    try (Scratch scratch = new Scratch(folder, 0)) {
      MemoryStore store = new MemoryStore(scratch);
      store.create("map", HEADER);
      try (VolumeSink sink = store.sink("map")) {
        Slabs.copy(TestVolumes.counting(HEADER), sink);
      }
      Volume.of(store.source("map"), scratch).close();

      assertThat(store.source("map").get(1, 0, 0, 0)).isEqualTo(105);
      store.create("map", HEADER);
      assertThat(TestVolumes.values(store.source("map"))).containsOnly(0);
      store.remove("map");
      assertThat(store.contains("map")).isFalse();
    }
  }

  @Test
  void aRegionOutsideTheGridIsAFault() {
    assertThatThrownBy(
            () -> TestVolumes.counting(HEADER).read(0, new Region(4, 0, 0, 4, 1, 1), new float[4]))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void anUnusableTemporaryFolderIsNamed() throws Exception {
    Path notAFolder = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> new Scratch(notAFolder, 0).volume(HEADER))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(notAFolder.toString(), "TMPDIR");
  }

  @Test
  void originsThatDifferByRoundingGiveTheSameGrid() {
    Grid grid = HEADER.grid();
    assertThat(grid.matches(shifted(grid, 1e-5))).isTrue();
    assertThat(grid.matches(shifted(grid, 0.1))).isFalse();
  }

  private static Grid shifted(Grid grid, double mm) {
    return new Grid(grid.shape(), Affine.translation(mm, -mm, mm).after(grid.voxelToWorld()));
  }
}

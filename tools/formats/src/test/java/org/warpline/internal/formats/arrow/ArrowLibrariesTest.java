package org.warpline.internal.formats.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.UInt4Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.TestVolumes;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Arrow's own libraries, in Java and JavaScript, against our reader and writer. */
@Tag("slow")
class ArrowLibrariesTest {
  private static final VolumeHeader HEADER = ArrowVolumeTest.SEVERAL_BATCHES;
  private static final Shape SHAPE = HEADER.grid().shape();

  @TempDir static Path folder;

  @BeforeAll
  static void writeOurs() {
    ArrowVolume.write(ours(), TestVolumes.counting(HEADER));
  }

  private static Path ours() {
    return folder.resolve("ours.arrow");
  }

  @Test
  void npmsApacheArrowReadsOurs() {
    Path script = Checkout.root().resolve("tools/formats/src/test/node/read-arrow.mjs");
    Require.file(script.resolveSibling("node_modules/apache-arrow"));
    JsonObject read =
        JsonObject.parse(Program.of(Require.tool("node"), script, ours()).succeed().out());

    assertThat(read.toMap())
        .containsEntry("batches", 3L)
        .containsEntry("planeSums", weightedPlaneSums());
    assertThat(read.object("schema").toMap())
        .containsEntry("warpline.format_version", "2")
        .containsEntry("warpline.field", "velocity")
        .containsEntry("warpline.shape", "101,110,71")
        .containsEntry("warpline.units", "voxel")
        .containsEntry("warpline.attribute.padding", "4,5,6");
    JsonObject column = read.object("column");
    assertThat(column.toMap()).containsEntry("ARROW:extension:name", "arrow.fixed_shape_tensor");
    assertThat(JsonObject.parse(column.text("ARROW:extension:metadata")).toMap())
        .isEqualTo(
            Map.of("shape", List.of(3L, 110L, 101L), "dim_names", List.of("component", "y", "x")));
  }

  private static List<Long> weightedPlaneSums() {
    List<Long> sums = new ArrayList<>();
    for (int z = 0; z < SHAPE.nz(); z++) {
      long sum = 0;
      int place = 0;
      for (int component = 0; component < HEADER.components(); component++) {
        for (float value : TestVolumes.counting(SHAPE, component, Region.slab(SHAPE, z, 1))) {
          sum += ((long) value) * (1 + place++ % 7);
        }
      }
      sums.add(sum);
    }
    return sums;
  }

  /** The format promises that what follows the magic is a stream. */
  @Test
  void arrowJavaReadsOursAsAStream() throws IOException {
    int rows = 0;
    try (BufferAllocator allocator = new RootAllocator();
        InputStream in = Files.newInputStream(ours());
        ArrowStreamReader reader = new ArrowStreamReader(in, allocator)) {
      in.skipNBytes(8);
      while (reader.loadNextBatch()) {
        VectorSchemaRoot batch = reader.getVectorSchemaRoot();
        ValueVectorUtility.validate(batch);
        FixedSizeListVector tensors = (FixedSizeListVector) batch.getVector("voxels");
        assertThat(((Float4Vector) tensors.getDataVector()).get(1)).isEqualTo(rows * 101 * 110 + 1);
        assertChecksumsMatch(tensors, (FixedSizeListVector) batch.getVector("crc32c"));
        rows += batch.getRowCount();
      }
    }
    assertThat(rows).isEqualTo(SHAPE.nz());
  }

  private static void assertChecksumsMatch(FixedSizeListVector tensors, FixedSizeListVector sums) {
    int planeBytes = Float.BYTES * SHAPE.nx() * SHAPE.ny();
    for (int plane = 0; plane < 3 * tensors.getValueCount(); plane++) {
      CRC32C checksum = new CRC32C();
      checksum.update(
          tensors.getDataVector().getDataBuffer().nioBuffer((long) plane * planeBytes, planeBytes));
      assertThat(((UInt4Vector) sums.getDataVector()).getValueAsLong(plane))
          .isEqualTo(checksum.getValue());
    }
  }

  /** Arrow Java adds validity buffers, so the voxels are elsewhere than we put them. */
  @Test
  void weReadWhatArrowJavaWritesAgain() throws IOException {
    try (VolumeSource source = ArrowVolume.open(rewritten("copy.arrow", false))) {
      assertThat(source.header()).isEqualTo(HEADER);
      assertThat(TestVolumes.values(source))
          .isEqualTo(TestVolumes.values(TestVolumes.counting(HEADER)));
    }
  }

  @Test
  void nullVoxelsAreRefused() throws IOException {
    Path file = rewritten("holes.arrow", true);
    assertThatThrownBy(() -> TestVolumes.values(file))
        .hasMessageContainingAll("holes.arrow", "null");
  }

  private static Path rewritten(String name, boolean withNulls) throws IOException {
    Path copy = folder.resolve(name);
    try (BufferAllocator allocator = new RootAllocator();
        ArrowFileReader reader = new ArrowFileReader(Files.newByteChannel(ours()), allocator);
        ArrowFileWriter writer =
            new ArrowFileWriter(reader.getVectorSchemaRoot(), null, FileBytes.create(copy))) {
      while (reader.loadNextBatch()) {
        if (withNulls) {
          reader.getVectorSchemaRoot().getVector("voxels").setNull(1);
        }
        writer.writeBatch();
      }
    }
    return copy;
  }
}

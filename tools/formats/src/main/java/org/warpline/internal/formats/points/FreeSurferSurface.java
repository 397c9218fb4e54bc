package org.warpline.internal.formats.points;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.MatrixText;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.registration.VolumeGeometry;

/**
 * FreeSurfer's surfaces of triangles, such as lh.white: a comment, two counts, big-endian vertices
 * and faces, and tags. Only the vertices change.
 */
final class FreeSurferSurface extends PointFile {
  private static final int TRIANGLES = 0xfe;
  private static final int TAG_USE_REAL_RAS = 2;
  private static final int TAG_GEOMETRY = 20;
  private static final int MAX_GEOMETRY_BYTES = 1 << 14;

  private final byte[] bytes;
  private final int verticesStart;

  FreeSurferSurface(Path file, @Nullable Coordinates asked, Progress progress) {
    super(file);
    bytes = bytes();
    if (bytes.length < 3 || (bytes[2] & 0xff) != TRIANGLES) {
      throw Failure.badFile(
          file,
          "holds FreeSurfer's values per vertex, which need no moving, or quadrangles: convert those with mris_convert");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(3);
    try {
      skipLine(in);
      // Some writers leave out the blank line, and no count starts with a line break.
      in.position(in.position() + (in.get(in.position()) == '\n' ? 1 : 0));
      int vertices = in.getInt();
      long faces = Integer.toUnsignedLong(in.getInt());
      requireCount(vertices);
      verticesStart = in.position();
      if (3L * Float.BYTES * (vertices + faces) > in.remaining()) {
        throw new BufferUnderflowException();
      }
      double[] values = new double[3 * vertices];
      Arrays.setAll(values, _ -> in.getFloat());
      Affine toRas =
          toRas(in.position(in.position() + (int) (3 * Integer.BYTES * faces)), asked, progress);
      hold(values, _ -> toRas);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw FileFailures.reading(file, new EOFException());
    }
  }

  /** Surfaces and files of values per vertex start with FF FF, then FD, FE or FF. */
  static boolean recognises(Path file) {
    if (ImageFiles.isImageName(file.toString()) || !Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(3), StandardCharsets.ISO_8859_1)
          .matches("\\xff\\xff[\\xfd-\\xff]");
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  private static void skipLine(ByteBuffer in) {
    byte last;
    do {
      last = in.get();
    } while (last != '\n');
  }

  private Affine toRas(ByteBuffer tags, @Nullable Coordinates asked, Progress progress) {
    boolean isWorld = false;
    Grid volume = null;
    while (tags.remaining() >= Integer.BYTES) {
      int tag = tags.getInt();
      if (tag == TAG_USE_REAL_RAS) {
        isWorld = tags.getInt() != 0;
        continue;
      }
      if (tag == TAG_GEOMETRY) {
        int length = Math.min(tags.remaining(), MAX_GEOMETRY_BYTES);
        String text = new String(bytes, tags.position(), length, StandardCharsets.ISO_8859_1);
        volume = VolumeGeometry.read(file, MatrixText.lines(text), 0);
      }
      break;
    }
    if (isWorld) {
      return Coordinates.agreed(file, Coordinates.RAS, asked).toRas(file, volume);
    }
    if (volume == null && asked == null) {
      progress.warn(
          file
              + ": holds no volume geometry, so its vertices are taken for world coordinates."
              + " FreeSurfer's own are not. If these are, give --coordinates ras.");
    }
    return Objects.requireNonNullElse(asked, volume == null ? Coordinates.RAS : Coordinates.TKR)
        .toRas(file, volume);
  }

  @Override
  public void requireName(Path out) {
    if (ImageFiles.isImageName(out.toString())
        || isNamed(out, "csv|tsv|txt|fcsv|json|gii|vtk|stl")) {
      throw Failure.badFile(
          out, "a surface keeps its format. Name it as FreeSurfer does, such as lh.white.moved.");
    }
  }

  @Override
  void write(double[] values, Path name, OutputStream out) throws IOException {
    ByteBuffer changed = ByteBuffer.wrap(bytes).position(verticesStart);
    Arrays.stream(values).forEach(value -> changed.putFloat((float) value));
    out.write(bytes);
  }
}

package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.Storage;
import org.warpline.internal.formats.image.ValueCoding;
import org.warpline.internal.imaging.FileBytes;

/**
 * The pages of a volume, in one file or many.
 *
 * @param file what the user named
 * @param axes how the pages run through slices, channels and time
 */
record TiffStack(Path file, List<Plane> pages, StackAxes axes, ValueCoding coding)
    implements Storage {
  /** The pixels lie {@code shift} bytes beyond those of the directory at {@code position}. */
  record Plane(Path file, long position, long shift) {}

  @Override
  public List<Path> files() {
    return pages.stream().map(Plane::file).distinct().toList();
  }

  @Override
  public void forEachRun(ImageHeader header, Visitor visitor) {
    Shape shape = header.grid().shape();
    int rowBytes = shape.nx() * coding.type().bytes();
    int rowsPerRun = Math.clamp(VALUES_PER_RUN / shape.nx(), 1, shape.ny());
    ByteBuffer run = ByteBuffer.allocate(rowsPerRun * rowBytes).order(coding.order());
    for (int i = 0; i < pages.size(); i++) {
      Plane page = pages.get(i);
      try (FileChannel channel = FileChannel.open(page.file);
          PageReader reader =
              new PageReader(Directory.first(page.file, channel).at(page.position), page.shift)) {
        for (int y = 0; y < shape.ny(); y += rowsPerRun) {
          int rows = Math.min(rowsPerRun, shape.ny() - y);
          for (int j = 0; j < rows; j++) {
            reader.nextRow(FileBytes.arrayOf(run), j * rowBytes);
          }
          long index = ((long) axes.slice(i) * shape.ny() + y) * shape.nx();
          visitor.visit(
              axes.component(i), index, run.clear().limit(rows * rowBytes), rows * shape.nx());
        }
      } catch (IOException e) {
        throw FileFailures.reading(page.file, e);
      }
    }
  }
}

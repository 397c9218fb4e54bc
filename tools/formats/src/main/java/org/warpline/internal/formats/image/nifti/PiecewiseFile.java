package org.warpline.internal.formats.image.nifti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failures;
import org.warpline.internal.formats.gzip.GzipSpool;
import org.warpline.internal.imaging.FileBytes;

/**
 * A file of known content length, gzipped if its name says so, that threads write by position. Its
 * header goes in last, so that a file which a kill leaves behind is not taken for an image.
 */
final class PiecewiseFile {
  private final Path path;
  private final byte[] header;
  private final AtomicLong missingBytes;
  private final FileChannel channel;
  private final @Nullable GzipSpool spool;

  PiecewiseFile(Path path, byte[] header, long contentBytes) {
    this.path = path;
    this.header = header;
    this.missingBytes = new AtomicLong(contentBytes);
    boolean isGzip = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    try {
      this.channel = FileBytes.create(path);
      this.spool =
          isGzip ? new GzipSpool(Objects.requireNonNull(path.toAbsolutePath().getParent())) : null;
    } catch (IOException e) {
      throw Failures.cannotWrite(path, e);
    }
  }

  void write(long position, byte[] bytes, int count) {
    try {
      if (spool == null) {
        FileBytes.write(channel, position, ByteBuffer.wrap(bytes, 0, count));
      } else {
        spool.write(position, bytes, count);
      }
      missingBytes.addAndGet(-count);
    } catch (IOException e) {
      throw Failures.cannotWrite(path, e);
    }
  }

  synchronized void close() {
    if (!channel.isOpen()) {
      return;
    }
    try (channel;
        spool) {
      write(0, header, header.length);
      if (missingBytes.get() != 0) {
        throw new IllegalStateException(path + " lacks " + missingBytes.get() + " bytes");
      }
      if (spool != null) {
        spool.finish(channel);
      }
    } catch (IOException e) {
      throw removing(Failures.cannotWrite(path, e));
    } catch (RuntimeException e) {
      throw removing(e);
    }
  }

  private RuntimeException removing(RuntimeException failure) {
    try {
      if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
        Files.delete(path);
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }
}

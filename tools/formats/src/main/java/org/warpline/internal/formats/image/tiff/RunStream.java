package org.warpline.internal.formats.image.tiff;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** Bytes that are unpacked a short run at a time. Reading beyond the last is an error. */
abstract class RunStream extends InputStream {
  private final InputStream packed;
  private final byte[] input = new byte[1 << 12];
  private final byte[] run;
  private int inputNext;
  private int inputEnd;
  private int next;
  private int end;

  RunStream(InputStream packed, int longestRun) {
    this.packed = packed;
    this.run = new byte[longestRun];
  }

  /** Unpacks at least one byte, and returns how many. */
  abstract int nextRun(byte[] into) throws IOException;

  final int nextByte() throws IOException {
    if (inputNext == inputEnd) {
      inputNext = 0;
      inputEnd = packed.readNBytes(input, 0, input.length);
      if (inputEnd == 0) {
        throw new EOFException();
      }
    }
    return input[inputNext++] & 0xff;
  }

  @Override
  public final int read(byte[] into, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      if (next == end) {
        next = 0;
        end = nextRun(run);
      }
      int count = Math.min(length - done, end - next);
      System.arraycopy(run, next, into, offset + done, count);
      next += count;
      done += count;
    }
    return length;
  }

  @Override
  public final int read() throws IOException {
    return readNBytes(1)[0] & 0xff;
  }
}

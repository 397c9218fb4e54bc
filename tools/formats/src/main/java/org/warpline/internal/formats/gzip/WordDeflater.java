package org.warpline.internal.formats.gzip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A deflate encoder (RFC 1951) that works on words of four bytes instead of on bytes.
 *
 * <p>A rounded displacement field repeats a few thousand distinct floats, so one look-up per word
 * finds nearly all that zlib finds with several per byte. Measured on the 236 MB of a smooth
 * 256x300x256 field in steps of 1/64 mm, on one 2.4 GHz EPYC core: zlib at level 1 takes 5.0 s for
 * 88 MB, zlib with Huffman codes alone 3.4 s for 121 MB, and this, with the file written, 1.0 s for
 * 80 MB.
 */
final class WordDeflater {
  /** The most that one call takes. */
  static final int PIECE_BYTES = 1 << 19;

  /** Of many runs, one in this number is enough to choose the codes. */
  private static final int SAMPLE_STEP = 7;

  private static final int FEWEST_RUNS_SAMPLED = 4096;

  private static final int END_OF_BLOCK = 256;
  private static final int LITERAL_SYMBOLS = 286;
  private static final int DISTANCE_SYMBOLS = 30;
  private static final int LONGEST_CODE = 15;

  /** With 13 extra bits and the count, this fills an entry of the table. */
  private static final int LONGEST_DISTANCE_CODE = 14;

  private static final int[] CODE_LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  private final int[] words = new int[PIECE_BYTES / 4];
  private final WordMatcher matcher = new WordMatcher(words);
  private final int[] literalCounts = new int[LITERAL_SYMBOLS];
  private final int[] distanceCounts = new int[DISTANCE_SYMBOLS];

  // By words: code and extra bits, above five bits that say how many those are.
  private final int[] lengthBits = new int[WordMatcher.BLOCK_WORDS + 1];
  private final int[] distanceBits = new int[WordMatcher.WINDOW_WORDS + 1];

  /** No code is longer than 15 bits, so a word takes less than two words. */
  private final int[] output = new int[PIECE_BYTES / 2 + 256];

  private final ByteBuffer packed =
      ByteBuffer.allocate(4 * output.length).order(ByteOrder.LITTLE_ENDIAN);
  private int filled;
  private long pending;
  private int pendingBits;

  /**
   * Compresses bytes into blocks that refer to nothing before them, are not final, and end on a
   * byte, so that pieces can be joined in any number. The result lasts until the next call.
   */
  ByteBuffer deflate(byte[] data, int offset, int length) {
    int wordCount = length / 4;
    ByteBuffer.wrap(data, offset, length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .get(words, 0, wordCount);
    int runCount = matcher.cut(wordCount);
    countSymbols(runCount);
    countTail(data, offset + 4 * wordCount, offset + length);
    PrefixCode literals = new PrefixCode(literalCounts, LONGEST_CODE);
    PrefixCode distances = new PrefixCode(distanceCounts, LONGEST_DISTANCE_CODE);

    filled = 0;
    pending = 0;
    pendingBits = 0;
    putBlockHeader(literals, distances);
    tabulateLengths(literals);
    tabulateDistances(distances, Math.min(wordCount, WordMatcher.WINDOW_WORDS));
    putRuns(runCount, literals);
    putTail(data, offset + 4 * wordCount, offset + length, literals);
    put(literals, END_OF_BLOCK);
    return endOnByte();
  }

  /** A symbol that the sample misses may still occur, so then each starts at one. */
  private void countSymbols(int runCount) {
    boolean samples = runCount >= FEWEST_RUNS_SAMPLED;
    Arrays.fill(literalCounts, samples ? 1 : 0);
    Arrays.fill(distanceCounts, samples ? 1 : 0);
    literalCounts[END_OF_BLOCK] = 1;
    for (int run = 0; run < runCount; run += samples ? SAMPLE_STEP : 1) {
      countSymbolsOf(run);
    }
  }

  private void countSymbolsOf(int run) {
    int from = matcher.start(run);
    int to = matcher.start(run + 1);
    if (matcher.distance(run) != 0) {
      literalCounts[lengthSymbol(to - from)]++;
      distanceCounts[distanceSymbol(4 * matcher.distance(run) - 1)]++;
      return;
    }
    for (int at = from; at < to; at++) {
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        literalCounts[words[at] >>> shift & 0xff]++;
      }
    }
  }

  private void countTail(byte[] data, int from, int to) {
    for (int i = from; i < to; i++) {
      literalCounts[data[i] & 0xff]++;
    }
  }

  private void putTail(byte[] data, int from, int to, PrefixCode literals) {
    for (int i = from; i < to; i++) {
      put(literals, data[i] & 0xff);
    }
  }

  private void putRuns(int endRun, PrefixCode literals) {
    int run = putShortMatches(0, endRun);
    while (run < endRun) {
      putRun(run, literals.codes, literals.lengths);
      run = putShortMatches(run + 1, endRun);
    }
  }

  /** The usual case, with the state of put() in registers. Returns the first run that is not. */
  private int putShortMatches(int firstRun, int endRun) {
    long bits = pending;
    int bitCount = pendingBits;
    int end = filled;
    int run = firstRun;
    while (run != endRun) {
      int length = lengthBits[matcher.start(run + 1) - matcher.start(run)];
      int distance = distanceBits[matcher.distance(run)];
      int count = (length & 31) + (distance & 31);
      if (distance == 0 || count > Integer.SIZE) {
        break;
      }
      bits |= ((long) (distance >>> 5) << (length & 31) | length >>> 5) << bitCount;
      bitCount += count;
      output[end] = (int) bits;
      end += bitCount >> 5;
      bits >>>= bitCount & 32;
      bitCount &= 31;
      run++;
    }
    pending = bits;
    pendingBits = bitCount;
    filled = end;
    return run;
  }

  private void putRun(int run, int[] codes, int[] lengths) {
    int from = matcher.start(run);
    int to = matcher.start(run + 1);
    int distance = distanceBits[matcher.distance(run)];
    if (distance != 0) {
      put(lengthBits[to - from] >>> 5, lengthBits[to - from] & 31);
      put(distance >>> 5, distance & 31);
      return;
    }
    for (int at = from; at < to; at++) {
      putPair(words[at], codes, lengths);
      putPair(words[at] >>> 16, codes, lengths);
    }
  }

  private void putPair(int bytes, int[] codes, int[] lengths) {
    int low = bytes & 0xff;
    int high = bytes >>> 8 & 0xff;
    put(codes[low] | codes[high] << lengths[low], lengths[low] + lengths[high]);
  }

  /** For a distance of offset + 1 bytes, 3 or more: the offset's two highest bits and its size. */
  private static int distanceSymbol(int offset) {
    int extraCount = 30 - Integer.numberOfLeadingZeros(offset);
    return 2 * extraCount + (offset >> extraCount);
  }

  private static int lengthExtraCount(int lengthWords) {
    return Math.max(0, 29 - Integer.numberOfLeadingZeros(4 * lengthWords - 3));
  }

  private static int lengthSymbol(int lengthWords) {
    int extraCount = lengthExtraCount(lengthWords);
    return END_OF_BLOCK + 1 + 4 * extraCount + ((4 * lengthWords - 3) >> extraCount);
  }

  private void tabulateLengths(PrefixCode literals) {
    for (int length = 1; length <= WordMatcher.BLOCK_WORDS; length++) {
      int symbol = lengthSymbol(length);
      int extraCount = lengthExtraCount(length);
      int extra = (4 * length - 3) & ((1 << extraCount) - 1);
      lengthBits[length] = entry(literals, symbol, extra, extraCount);
    }
  }

  private void tabulateDistances(PrefixCode distances, int farthest) {
    for (int distance = 1; distance <= farthest; distance++) {
      int offset = 4 * distance - 1;
      int symbol = distanceSymbol(offset);
      int extraCount = (symbol >> 1) - 1;
      distanceBits[distance] =
          entry(distances, symbol, offset & ((1 << extraCount) - 1), extraCount);
    }
  }

  private static int entry(PrefixCode code, int symbol, int extra, int extraCount) {
    int length = code.lengths[symbol];
    return (code.codes[symbol] | extra << length) << 5 | (length + extraCount);
  }

  /** RFC 1951, 3.2.7. Repeat codes would save only some 30 bytes a piece, and are not used. */
  private void putBlockHeader(PrefixCode literals, PrefixCode distances) {
    int[] all = Arrays.copyOf(literals.lengths, LITERAL_SYMBOLS + DISTANCE_SYMBOLS);
    System.arraycopy(distances.lengths, 0, all, LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
    int[] counts = new int[CODE_LENGTH_ORDER.length];
    for (int length : all) {
      counts[length]++;
    }
    PrefixCode codeLengths = new PrefixCode(counts, 7);
    put(0b100, 3); // not final, dynamic codes
    put(LITERAL_SYMBOLS - 257, 5);
    put(DISTANCE_SYMBOLS - 1, 5);
    put(CODE_LENGTH_ORDER.length - 4, 4);
    for (int symbol : CODE_LENGTH_ORDER) {
      put(codeLengths.lengths[symbol], 3);
    }
    for (int length : all) {
      put(codeLengths, length);
    }
  }

  /** Ends with an empty stored block, which starts on a byte. */
  private ByteBuffer endOnByte() {
    put(0, 3);
    put(0, -pendingBits & 7);
    put(0, 16);
    put(0xffff, 16);
    output[filled] = (int) pending;
    packed.clear().asIntBuffer().put(output, 0, filled + 1);
    return packed.limit(4 * filled + pendingBits / 8);
  }

  private void put(PrefixCode code, int symbol) {
    put(code.codes[symbol], code.lengths[symbol]);
  }

  /** Stores the current word whether it is full or not, which spares a branch. */
  private void put(int bits, int count) {
    long joined = pending | (long) bits << pendingBits;
    int total = pendingBits + count;
    output[filled] = (int) joined;
    filled += total >> 5;
    pending = joined >>> (total & 32);
    pendingBits = total & 31;
  }
}

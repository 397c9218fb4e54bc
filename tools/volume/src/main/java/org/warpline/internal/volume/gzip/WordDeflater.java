package org.warpline.internal.volume.gzip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A deflate encoder (RFC 1951) that works on words of four bytes instead of on bytes.
 *
 * <p>A rounded displacement field repeats a few thousand distinct floats, so one look-up per word
 * finds nearly all that zlib finds with several per byte.
 */
final class WordDeflater {
  /** The most that one call takes. */
  static final int PIECE_BYTES = 1 << 19;

  private static final int WINDOW_WORDS = 8192;
  private static final int LONGEST_MATCH_WORDS = 64;
  private static final int HASH_BITS = 13;
  private static final int END_OF_BLOCK = 256;
  private static final int LITERAL_SYMBOLS = 286;
  private static final int DISTANCE_SYMBOLS = 30;
  private static final int LONGEST_CODE = 15;
  private static final int[] CODE_LENGTH_ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  /** A token is a match's (length << 16 | distance) in words, or this for one literal word. */
  private static final int LITERAL = 0;

  private final int[] words = new int[PIECE_BYTES / 4];
  private final int[] tokens = new int[PIECE_BYTES / 4];
  private final int[] lastSeen = new int[1 << HASH_BITS];
  private final int[] literalCounts = new int[LITERAL_SYMBOLS];
  private final int[] distanceCounts = new int[DISTANCE_SYMBOLS];
  private final int[] matchesOfLength = new int[LONGEST_MATCH_WORDS + 1];

  /** Per match length in words: its code and extra bits, and how many bits those are. */
  private final int[] lengthBits = new int[LONGEST_MATCH_WORDS + 1];

  private final int[] lengthBitCounts = new int[LONGEST_MATCH_WORDS + 1];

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
    Arrays.fill(lastSeen, -WINDOW_WORDS - 1);
    Arrays.fill(literalCounts, 0);
    Arrays.fill(distanceCounts, 0);
    Arrays.fill(matchesOfLength, 0);
    int tokenCount = findMatches(wordCount);
    for (int i = 4 * wordCount; i < length; i++) {
      literalCounts[data[offset + i] & 0xff]++;
    }
    countLengthSymbols();
    HuffmanCode literals = new HuffmanCode(literalCounts, LONGEST_CODE);
    HuffmanCode distances = new HuffmanCode(distanceCounts, LONGEST_CODE);

    filled = 0;
    pending = 0;
    pendingBits = 0;
    putBlockHeader(literals, distances);
    tabulateLengths(literals);
    putTokens(tokenCount, literals, distances);
    for (int i = 4 * wordCount; i < length; i++) {
      put(literals, data[offset + i] & 0xff);
    }
    put(literals, END_OF_BLOCK);
    return endOnByte();
  }

  private int findMatches(int wordCount) {
    int tokenCount = 0;
    int at = 0;
    while (at < wordCount) {
      int word = words[at];
      int slot = (word * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
      int distance = at - lastSeen[slot];
      lastSeen[slot] = at;
      if (distance <= WINDOW_WORDS && words[at - distance] == word) {
        int longest = Math.min(LONGEST_MATCH_WORDS, wordCount - at);
        int length = 1;
        while (length < longest && words[at + length] == words[at + length - distance]) {
          length++;
        }
        tokens[tokenCount++] = length << 16 | distance;
        matchesOfLength[length]++;
        distanceCounts[distanceSymbol(4 * distance - 1)]++;
        at += length;
      } else {
        tokens[tokenCount++] = LITERAL;
        literalCounts[word & 0xff]++;
        literalCounts[word >>> 8 & 0xff]++;
        literalCounts[word >>> 16 & 0xff]++;
        literalCounts[word >>> 24]++;
        at++;
      }
    }
    return tokenCount;
  }

  private void putTokens(int tokenCount, HuffmanCode literals, HuffmanCode distances) {
    int[] codes = literals.codes;
    int[] lengths = literals.lengths;
    // The state of put() in local variables, which stay in registers.
    long bits = pending;
    int bitCount = pendingBits;
    int end = filled;
    int at = 0;
    for (int i = 0; i < tokenCount; i++) {
      int token = tokens[i];
      int first;
      int firstCount;
      int second;
      int secondCount;
      if (token == LITERAL) {
        int word = words[at++];
        int a = word & 0xff;
        int b = word >>> 8 & 0xff;
        int c = word >>> 16 & 0xff;
        int d = word >>> 24;
        first = codes[a] | codes[b] << lengths[a];
        firstCount = lengths[a] + lengths[b];
        second = codes[c] | codes[d] << lengths[c];
        secondCount = lengths[c] + lengths[d];
      } else {
        int length = token >>> 16;
        int offset = 4 * (token & 0xffff) - 1;
        int symbol = distanceSymbol(offset);
        int extraCount = (symbol >> 1) - 1;
        int extra = offset & ((1 << extraCount) - 1);
        at += length;
        first = lengthBits[length];
        firstCount = lengthBitCounts[length];
        second = distances.codes[symbol] | extra << distances.lengths[symbol];
        secondCount = distances.lengths[symbol] + extraCount;
      }
      bits |= (long) first << bitCount;
      bitCount += firstCount;
      output[end] = (int) bits;
      end += bitCount >> 5;
      bits >>>= bitCount & 32;
      bitCount &= 31;
      bits |= (long) second << bitCount;
      bitCount += secondCount;
      output[end] = (int) bits;
      end += bitCount >> 5;
      bits >>>= bitCount & 32;
      bitCount &= 31;
    }
    pending = bits;
    pendingBits = bitCount;
    filled = end;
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

  private void countLengthSymbols() {
    literalCounts[END_OF_BLOCK] = 1;
    for (int length = 1; length <= LONGEST_MATCH_WORDS; length++) {
      literalCounts[lengthSymbol(length)] += matchesOfLength[length];
    }
  }

  private void tabulateLengths(HuffmanCode literals) {
    for (int length = 1; length <= LONGEST_MATCH_WORDS; length++) {
      int symbol = lengthSymbol(length);
      int extraCount = lengthExtraCount(length);
      int extra = (4 * length - 3) & ((1 << extraCount) - 1);
      lengthBits[length] = literals.codes[symbol] | extra << literals.lengths[symbol];
      lengthBitCounts[length] = literals.lengths[symbol] + extraCount;
    }
  }

  /** RFC 1951, 3.2.7. Repeat codes would save only some 30 bytes a piece, and are not used. */
  private void putBlockHeader(HuffmanCode literals, HuffmanCode distances) {
    int[] all = Arrays.copyOf(literals.lengths, LITERAL_SYMBOLS + DISTANCE_SYMBOLS);
    System.arraycopy(distances.lengths, 0, all, LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
    int[] counts = new int[CODE_LENGTH_ORDER.length];
    for (int length : all) {
      counts[length]++;
    }
    HuffmanCode codeLengths = new HuffmanCode(counts, 7);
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

  private void put(HuffmanCode code, int symbol) {
    put(code.codes[symbol], code.lengths[symbol]);
  }

  private void put(int bits, int count) {
    pending |= (long) bits << pendingBits;
    pendingBits += count;
    if (pendingBits >= Integer.SIZE) {
      output[filled++] = (int) pending;
      pending >>>= Integer.SIZE;
      pendingBits -= Integer.SIZE;
    }
  }
}

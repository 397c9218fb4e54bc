package org.warpline.internal.formats.gzip;

/** A complete canonical prefix code with bounded lengths (RFC 1951, 3.2.2). */
final class PrefixCode {
  /** Bits per symbol; zero for one that does not occur. */
  final int[] lengths;

  /** Reversed, because deflate packs codes from their highest bit. */
  final int[] codes;

  private final int[] counts;
  private final int longest;

  /** The part of the code space that is free, in codes of the longest length. */
  private int room;

  /**
   * Starts with every code at its longest, and shortens those that save most bits for the room they
   * take, until none is left. That comes close to Huffman's code, and needs no sorting.
   */
  PrefixCode(int[] symbolCounts, int longest) {
    this.counts = symbolCounts.clone();
    this.longest = longest;
    this.lengths = new int[counts.length];
    // A complete code needs two symbols.
    counts[0] = Math.max(counts[0], 1);
    counts[1] = Math.max(counts[1], 1);
    for (long worth = 4 * startAtLongest(); room > 0; worth = worth * 7 / 8) {
      shortenThoseWorth(worth);
    }
    this.codes = canonicalCodes(lengths, longest);
  }

  /** Returns the sum of the counts. */
  private long startAtLongest() {
    long total = 0;
    room = 1 << longest;
    for (int symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0) {
        total += counts[symbol];
        lengths[symbol] = longest;
        room--;
      }
    }
    return total;
  }

  private void shortenThoseWorth(long worth) {
    int symbol = 0;
    while (symbol < counts.length) {
      int length = lengths[symbol];
      int taken = 1 << (longest - length);
      if (length > 1 && taken <= room && (long) counts[symbol] << length >= worth) {
        lengths[symbol]--;
        room -= taken;
      } else {
        symbol++;
      }
    }
  }

  private static int[] canonicalCodes(int[] lengths, int longest) {
    int[] next = new int[longest + 2];
    for (int length : lengths) {
      next[length + 1] += length == 0 ? 0 : 2;
    }
    for (int length = 1; length <= longest; length++) {
      next[length] += 2 * next[length - 1];
    }
    int[] codes = new int[lengths.length];
    for (int symbol = 0; symbol < lengths.length; symbol++) {
      int length = lengths[symbol];
      if (length > 0) {
        codes[symbol] = Integer.reverse(next[length]++) >>> (Integer.SIZE - length);
      }
    }
    return codes;
  }
}

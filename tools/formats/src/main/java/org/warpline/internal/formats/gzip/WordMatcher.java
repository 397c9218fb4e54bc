package org.warpline.internal.formats.gzip;

import java.util.Arrays;

/**
 * Cuts words into runs that are new, or repeat earlier words at one distance. It asks only where
 * each word was last seen, and does so without branches, whose outcome on a warp is close to
 * random.
 */
final class WordMatcher {
  /** Deflate's longest match is 258 bytes. No run crosses a multiple of this. */
  static final int BLOCK_WORDS = 64;

  /** Deflate's window of 32 KiB. */
  static final int WINDOW_WORDS = 8192;

  private static final int DISTANCE_BITS = 14;
  private static final int HASH_BITS = 13;

  private final int[] words;
  private final int[] lastSeen = new int[1 << HASH_BITS];

  /** Start and distance of each run, then the end of the last one. */
  private final int[] runs;

  WordMatcher(int[] words) {
    this.words = words;
    this.runs = new int[words.length + 1];
  }

  /** Cuts the first words, and returns the number of runs. */
  int cut(int wordCount) {
    Arrays.fill(lastSeen, 0);
    int runCount = 0;
    for (int from = 0; from < wordCount; from += BLOCK_WORDS) {
      runCount = cutBlock(from, Math.min(wordCount, from + BLOCK_WORDS), runCount);
    }
    runs[runCount] = wordCount << DISTANCE_BITS;
    return runCount;
  }

  int start(int run) {
    return runs[run] >>> DISTANCE_BITS;
  }

  /** In words; zero for a run of new words. */
  int distance(int run) {
    return runs[run] & ((1 << DISTANCE_BITS) - 1);
  }

  private int cutBlock(int from, int to, int runsBefore) {
    if (from > 0 && words[from - 1] == words[to - 1] && isConstant(from, to)) {
      runs[runsBefore] = from << DISTANCE_BITS | 1;
      lastSeen[slot(words[from])] = to - 1;
      return runsBefore + 1;
    }
    int runCount = runsBefore;
    int previous = -1;
    for (int at = from; at < to; at++) {
      int word = words[at];
      int slot = slot(word);
      int seen = lastSeen[slot];
      lastSeen[slot] = at;
      int unusable = (words[seen] ^ word) | ((WINDOW_WORDS + seen - at) >> 31);
      int distance = (at - seen) & (isNonZero(unusable) - 1);
      runs[runCount] = at << DISTANCE_BITS | distance;
      runCount += isNonZero(distance ^ previous);
      previous = distance;
    }
    return runCount;
  }

  private boolean isConstant(int from, int to) {
    return Arrays.equals(words, from, to, words, from - 1, to - 1);
  }

  private static int slot(int word) {
    return (word * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
  }

  private static int isNonZero(int value) {
    return (value | -value) >>> 31;
  }
}

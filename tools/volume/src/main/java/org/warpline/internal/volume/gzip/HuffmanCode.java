package org.warpline.internal.volume.gzip;

import java.util.Arrays;

/** A complete canonical prefix code with bounded lengths (RFC 1951, 3.2.2). */
final class HuffmanCode {
  private static final int SYMBOL_BITS = 9;

  /** Bits per symbol; zero for one that does not occur. */
  final int[] lengths;

  /** Reversed, because deflate packs codes from their highest bit. */
  final int[] codes;

  HuffmanCode(int[] counts, int longest) {
    int[] weights = counts.clone();
    // Inflaters want a complete code, which needs two symbols.
    weights[0] = Math.max(weights[0], 1);
    weights[1] = Math.max(weights[1], 1);
    lengths = new int[counts.length];
    while (assignLengths(weights) > longest) {
      for (int symbol = 0; symbol < weights.length; symbol++) {
        weights[symbol] = (weights[symbol] + 1) / 2;
      }
    }
    codes = canonicalCodes(lengths, longest);
  }

  /** Huffman's algorithm on two sorted queues, of leaves and of merged nodes. Returns the depth. */
  private int assignLengths(int[] weights) {
    long[] sorted = new long[weights.length];
    int leaves = 0;
    for (int symbol = 0; symbol < weights.length; symbol++) {
      if (weights[symbol] > 0) {
        sorted[leaves++] = (long) weights[symbol] << SYMBOL_BITS | symbol;
      }
    }
    Arrays.sort(sorted, 0, leaves);
    int nodes = 2 * leaves - 1;
    long[] weight = new long[nodes];
    for (int leaf = 0; leaf < leaves; leaf++) {
      weight[leaf] = sorted[leaf] >> SYMBOL_BITS;
    }
    int[] parent = new int[nodes];
    int nextLeaf = 0;
    int nextMerged = leaves;
    for (int node = leaves; node < nodes; node++) {
      for (int side = 0; side < 2; side++) {
        boolean takeLeaf =
            nextLeaf < leaves && (nextMerged == node || weight[nextLeaf] <= weight[nextMerged]);
        int child = takeLeaf ? nextLeaf++ : nextMerged++;
        weight[node] += weight[child];
        parent[child] = node;
      }
    }
    int[] depth = new int[nodes];
    int deepest = 0;
    for (int node = nodes - 2; node >= 0; node--) {
      depth[node] = depth[parent[node]] + 1;
      deepest = Math.max(deepest, depth[node]);
      if (node < leaves) {
        lengths[(int) sorted[node] & ((1 << SYMBOL_BITS) - 1)] = depth[node];
      }
    }
    return deepest;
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

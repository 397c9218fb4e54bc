package org.warpline.internal.postprocess.cohort.fusion;

import java.util.Arrays;

/** For each voxel, the weight of every label that got a vote there, in a short linked list. */
final class Tally {
  private static final int END = 0;

  // Entry v is voxel v's background; entries for other labels follow as they appear.
  private int[] labels;
  private int[] next;
  private double[] weights;
  private int entries;

  Tally(int voxels) {
    labels = new int[voxels];
    next = new int[voxels];
    weights = new double[voxels];
    entries = voxels;
  }

  void add(int voxel, int label, double weight) {
    int entry = voxel;
    while (labels[entry] != label) {
      if (next[entry] == END) {
        int added = append(label);
        next[entry] = added;
      }
      entry = next[entry];
    }
    weights[entry] += weight;
  }

  /** The label of most weight; of equals, the lowest. */
  int winner(int voxel) {
    int best = voxel;
    for (int entry = next[voxel]; entry != END; entry = next[entry]) {
      if (weights[entry] > weights[best]
          || (weights[entry] == weights[best] && labels[entry] < labels[best])) {
        best = entry;
      }
    }
    return labels[best];
  }

  private int append(int label) {
    if (entries == labels.length) {
      int capacity = entries + entries / 2 + 1;
      labels = Arrays.copyOf(labels, capacity);
      next = Arrays.copyOf(next, capacity);
      weights = Arrays.copyOf(weights, capacity);
    }
    labels[entries] = label;
    return entries++;
  }
}

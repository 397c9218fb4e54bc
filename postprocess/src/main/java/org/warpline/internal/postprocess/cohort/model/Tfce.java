package org.warpline.internal.postprocess.cohort.model;

import java.util.Arrays;

/**
 * Threshold-free cluster enhancement (Smith and Nichols 2009), for one thread. A site scores Σ
 * √e(h) h² dh over the thresholds h = dh, 2 dh, ... below its |t|, where e(h) counts the sites of
 * its cluster at h. Sites of opposite signs never share a cluster.
 *
 * <p>The sites join from the highest down, and a cluster's score is brought up to date only when it
 * grows. So a map costs one pass, however many thresholds there are.
 */
final class Tfce {
  static final double STEP = 0.1;

  /** A |t| above 1000 counts as that. */
  private static final int MAX_LEVEL = 10_000;

  private final Neighbours neighbours;
  private final int sites;

  /** The thresholds below each site's |t|, with the sign of t. */
  private final int[] levels;

  private final int[] order;

  /** The sign of each site that has joined, else 0. The last entry stands for no site. */
  private final byte[] joined;

  /** A forest of the clusters, with its paths shortened as they are walked. */
  private final int[] parent;

  private final int[] sizes;

  /**
   * Of a root, the level down to which its score is summed; of any other site, the root it joined.
   */
  private final int[] summedOrJoined;

  /** Of a root its own score; of any other site, the difference to that of the root it joined. */
  private final double[] scores;

  private final int[] merged;
  private int merges;

  Tfce(Neighbours neighbours) {
    this.neighbours = neighbours;
    sites = neighbours.sites();
    levels = new int[sites];
    order = new int[sites];
    joined = new byte[sites + 1];
    parent = new int[sites];
    sizes = new int[sites];
    summedOrJoined = new int[sites];
    scores = new double[sites];
    merged = new int[sites];
  }

  /** Replaces each site's t by its score, with the sign of t, and returns the largest magnitude. */
  float enhance(float[] t) {
    int count = sortByLevel(t);
    Arrays.fill(joined, (byte) 0);
    Arrays.fill(scores, 0);
    merges = 0;
    for (int i = 0; i < count; i++) {
      join(order[i]);
    }
    for (int site = 0; site < sites; site++) {
      if (joined[site] != 0 && parent[site] == site) {
        sumDownTo(0, site);
      }
    }
    for (int i = merges - 1; i >= 0; i--) {
      scores[merged[i]] += scores[summedOrJoined[merged[i]]];
    }
    float largest = 0;
    for (int site = 0; site < sites; site++) {
      t[site] = (float) (joined[site] * scores[site]);
      largest = Math.max(largest, Math.abs(t[site]));
    }
    return largest;
  }

  /** Orders the sites from the highest level down, and returns how many pass any threshold. */
  private int sortByLevel(float[] t) {
    int highest = 0;
    for (int site = 0; site < sites; site++) {
      int level = Math.min(MAX_LEVEL, (int) (Math.abs(t[site]) / STEP));
      levels[site] = t[site] < 0 ? -level : level;
      highest = Math.max(highest, level);
    }
    int[] next = new int[highest + 2];
    for (int level : levels) {
      next[highest - Math.abs(level) + 1]++;
    }
    for (int rank = 1; rank < next.length; rank++) {
      next[rank] += next[rank - 1];
    }
    int count = next[highest];
    for (int site = 0; site < sites; site++) {
      order[next[highest - Math.abs(levels[site])]++] = site;
    }
    return count;
  }

  private void join(int site) {
    int level = Math.abs(levels[site]);
    byte sign = (byte) Integer.signum(levels[site]);
    joined[site] = sign;
    parent[site] = site;
    sizes[site] = 1;
    summedOrJoined[site] = level;
    int own = site;
    for (int face = 0; face < Neighbours.FACES; face++) {
      int neighbour = neighbours.beyond(site, face);
      int other = joined[neighbour] == sign ? rootOf(neighbour) : own;
      if (other != own) {
        sumDownTo(level, other);
        own = sizes[own] > sizes[other] ? merge(other, own) : merge(own, other);
      }
    }
  }

  private int merge(int smaller, int larger) {
    parent[smaller] = larger;
    summedOrJoined[smaller] = larger;
    scores[smaller] -= scores[larger];
    sizes[larger] += sizes[smaller];
    merged[merges++] = smaller;
    return larger;
  }

  private int rootOf(int site) {
    int at = site;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Adds the thresholds above a level that the cluster has lasted through at its present size. */
  private void sumDownTo(int level, int root) {
    if (summedOrJoined[root] > level) {
      scores[root] += Math.sqrt(sizes[root]) * (heights(summedOrJoined[root]) - heights(level));
      summedOrJoined[root] = level;
    }
  }

  /** Σ h² dh over the first n thresholds. */
  private static double heights(double n) {
    return n * (n + 1) * (2 * n + 1) * (STEP * STEP * STEP / 6);
  }
}

package org.warpline.internal.postprocess.cohort.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Workers;

/** The TFCE of many maps of r at once, each on one thread. */
final class Enhancement {
  /** The maps of one pass over the data take 64 MB, unless each thread needs more for its own. */
  private static final int FLOATS_IN_A_PASS = 1 << 24;

  private static final int MIN_MAPS = 8;

  private final Neighbours neighbours;
  private final int degreesOfFreedom;
  private final Workers workers;
  private final @Nullable Tfce[] byWorker;
  private final float[][] maps;

  Enhancement(Neighbours neighbours, int degreesOfFreedom, int maxMaps, Workers workers) {
    this.neighbours = neighbours;
    this.degreesOfFreedom = degreesOfFreedom;
    this.workers = workers;
    byWorker = new Tfce[workers.threads()];
    int length = Math.ceilDiv(neighbours.sites(), Measurements.BLOCK) * Measurements.BLOCK;
    maps = new float[Math.min(maxMaps, Math.max(MIN_MAPS, FLOATS_IN_A_PASS / length))][length];
  }

  /** To be filled with r, in whole blocks. */
  float[][] maps() {
    return maps;
  }

  /** Turns the first maps into scores, and returns the largest magnitude of each. */
  float[] largest(int count) {
    float[] largest = new float[count];
    workers.forEach(
        count,
        (worker, k) -> {
          float[] map = maps[k];
          for (int site = 0; site < map.length; site++) {
            map[site] *=
                (float) Math.sqrt(degreesOfFreedom / Math.max(1e-12f, 1 - map[site] * map[site]));
          }
          Tfce tfce = Objects.requireNonNullElseGet(byWorker[worker], () -> new Tfce(neighbours));
          byWorker[worker] = tfce;
          largest[k] = tfce.enhance(map);
        });
    return largest;
  }
}

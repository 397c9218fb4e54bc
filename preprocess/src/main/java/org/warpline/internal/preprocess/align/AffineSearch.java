package org.warpline.internal.preprocess.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Workers;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;
import org.warpline.internal.preprocess.align.Bfgs.Effort;
import org.warpline.internal.preprocess.anatomy.Thumbnail.Moments;

/** Improves and ranks affine maps by one measure, at any level of two sampled images. */
final class AffineSearch {
  /** Maps that differ by less than this many radii count as one. */
  private static final double SAME_WITHIN_RADII = 0.15;

  /** The fraction by which a half turn must score higher than none, as headers are mostly right. */
  private static final double HALF_TURN_PENALTY = 0.2;

  private static final Effort ROUGHLY = new Effort(0.08, 4e-3, 16);
  private static final Effort CLOSELY = new Effort(0.03, 5e-4, 40);
  private static final Effort EXACTLY = new Effort(0.01, 1e-5, 60);

  private final Function<Level, AffineSimilarity> measure;
  private final Affine ballToFixed;
  private final Workers workers;

  private record Candidate(Affine map, double score) {}

  /** Parameters are measured on a ball around the fixed anatomy. */
  AffineSearch(Function<Level, AffineSimilarity> measure, Moments fixed, Workers workers) {
    double[] centre = fixed.centreMm();
    double radius = fixed.radiusMm();
    this.measure = measure;
    this.ballToFixed =
        Affine.translation(centre[0], centre[1], centre[2])
            .after(Affine.scaling(radius, radius, radius));
    this.workers = workers;
  }

  /** The maps as they are, the best first. */
  List<Affine> ranked(List<Affine> maps, Level level) {
    return ranked(maps, level, (similarity, map) -> new Candidate(map, similarity.at(map)));
  }

  /** The maps after a few steps each, the best first. */
  List<Affine> roughly(List<Affine> maps, Level level, Motion motion) {
    return ranked(maps, level, (similarity, map) -> refine(similarity, map, motion, ROUGHLY));
  }

  /** The maps near their optima, the best first. The size is found before the shape. */
  List<Affine> closely(List<Affine> maps, Level level, Motion motion) {
    return ranked(
        maps,
        level,
        (similarity, map) -> {
          Affine sized =
              motion == Motion.AFFINE
                  ? refine(similarity, map, Motion.SIMILARITY, ROUGHLY).map
                  : map;
          return refine(similarity, sized, motion, CLOSELY);
        });
  }

  Affine exactly(Affine map, Level level, Motion motion) {
    return refine(measure.apply(level), map, motion, EXACTLY).map;
  }

  /** Up to 1. Where images have little in common, a wild map can outscore the true one a little. */
  static double plausibility(Affine map) {
    double halfTurns = Rotations.angleRadians(Rotations.nearest(map)) / Math.PI;
    return (1 - HALF_TURN_PENALTY * Math.sqrt(halfTurns)) / map.distortion();
  }

  private Candidate refine(
      AffineSimilarity similarity, Affine start, Motion motion, Effort effort) {
    Refinement refinement = new Refinement(similarity, motion, start, ballToFixed);
    Bfgs.Point best = Bfgs.minimise(refinement, motion.parameters(), effort);
    return new Candidate(refinement.map(best.parameters()), -best.value());
  }

  private List<Affine> ranked(
      List<Affine> maps, Level level, BiFunction<AffineSimilarity, Affine, Candidate> work) {
    AffineSimilarity[] similarities = new AffineSimilarity[workers.threads()];
    Candidate[] results = new Candidate[maps.size()];
    workers.forEach(
        maps.size(),
        (worker, item) -> {
          if (similarities[worker] == null) {
            similarities[worker] = measure.apply(level);
          }
          Candidate found = work.apply(similarities[worker], maps.get(item));
          double trust = plausibility(found.map) * similarities[worker].reliability();
          results[item] = new Candidate(found.map, trust * found.score);
        });
    Arrays.sort(results, Comparator.comparingDouble(candidate -> -candidate.score));
    return Arrays.stream(results).map(Candidate::map).toList();
  }

  List<Affine> distinct(List<Affine> maps, int most) {
    List<Affine> kept = new ArrayList<>();
    for (Affine map : maps) {
      if (kept.size() < most && kept.stream().noneMatch(other -> isNear(map, other))) {
        kept.add(map);
      }
    }
    return kept;
  }

  boolean isNear(Affine map, Affine other) {
    Affine between = other.after(ballToFixed).inverse().after(map).after(ballToFixed);
    double squares = 0;
    for (int i = 0; i < 12; i++) {
      double difference = between.get(i / 4, i % 4) - Affine.IDENTITY.get(i / 4, i % 4);
      squares += difference * difference;
    }
    return squares < SAME_WITHIN_RADII * SAME_WITHIN_RADII;
  }
}

package org.warpline.internal.preprocess.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.Model;
import org.warpline.internal.imaging.resample.Fade;
import org.warpline.internal.preprocess.align.Bfgs.Effort;
import org.warpline.internal.preprocess.align.NormalisedMutualInformation.Level;
import org.warpline.internal.preprocess.align.Thumbnail.Moments;

/**
 * Finds the affine map from the fixed world to the moving world: rigidly from many starts on
 * blurred images, then from the best few on sharper ones, then with all twelve parameters.
 *
 * <p>Every length is a fraction of the anatomy's size, so a mouse brain is treated like a human
 * one.
 */
public final class Alignment {
  private static final int ROTATED_STARTS = 8;
  private static final int FINALISTS = 3;

  /** Maps that differ by less than this many radii count as one finalist. */
  private static final double SAME_WITHIN_RADII = 0.15;

  /** The fraction by which a half turn must score higher than none, as headers are mostly right. */
  private static final double HALF_TURN_PENALTY = 0.2;

  private static final double ENOUGH_OVERLAP = 0.6;

  private static final Effort ROUGHLY = new Effort(0.08, 4e-3, 16);
  private static final Effort CLOSELY = new Effort(0.03, 5e-4, 40);
  private static final Effort EXACTLY = new Effort(0.01, 1e-5, 60);

  private final Moments fixedMoments;
  private final Moments movingMoments;
  private final Affine ballToFixed;
  private final Level coarsest;
  private final Level coarse;
  private final Level middle;
  private final Level fine;
  private final Motion freest;
  private final Workers workers;

  private record Candidate(Affine map, double score) {}

  public Alignment(Thumbnail fixed, Thumbnail moving, Model model, Workers workers) {
    this.fixedMoments = fixed.moments();
    this.movingMoments = moving.moments();
    double[] centre = fixedMoments.centreMm();
    double radius = fixedMoments.radiusMm();
    this.ballToFixed =
        Affine.translation(centre[0], centre[1], centre[2])
            .after(Affine.scaling(radius, radius, radius));
    List<SamplePoints> fixedSamples = samples(fixed.biasCorrected(radius));
    List<SamplePoints> movingSamples = samples(moving.biasCorrected(movingMoments.radiusMm()));
    this.coarsest = new Level(fixedSamples.get(0), movingSamples.get(0), 9);
    this.coarse = new Level(fixedSamples.get(1), movingSamples.get(1), 14);
    this.middle = new Level(fixedSamples.get(2), movingSamples.get(2), 22);
    this.fine = new Level(fixedSamples.get(3), movingSamples.get(3), 32);
    this.freest =
        switch (model) {
          case RIGID -> Motion.RIGID;
          case SIMILARITY -> Motion.SIMILARITY;
          case AFFINE, DEFORMABLE -> Motion.AFFINE;
        };
    this.workers = workers;
  }

  /** The best map near the given start, or from anywhere if there is none. */
  public Affine find(@Nullable Affine start) {
    List<Affine> starts = start == null ? starts() : List.of(start);
    List<Affine> rigid =
        ranked(starts, coarse, (similarity, map) -> refine(similarity, map, Motion.RIGID, ROUGHLY));
    List<Affine> finalists = distinct(rigid, FINALISTS);
    if (start != null) {
      // Blur can lead a good start astray.
      finalists.add(start);
    }
    Affine best = ranked(finalists, middle, this::refineFinalist).getFirst();
    return refine(new NormalisedMutualInformation(fine), best, freest, EXACTLY).map;
  }

  /** The normalised mutual information under a map: 1 for unrelated images, at most 2. */
  public double similarity(Affine map) {
    return 1 + new NormalisedMutualInformation(fine).at(map);
  }

  /** For each level: the sharper the image, the more samples it takes. */
  private static List<SamplePoints> samples(Thumbnail image) {
    Thumbnail blurred = image.blurred(1.6);
    return List.of(
        SamplePoints.spread(blurred, blurred, 400),
        SamplePoints.spread(blurred, blurred, 1_100),
        SamplePoints.spread(image.blurred(0.8), blurred, 4_500),
        SamplePoints.spread(image, blurred, 28_000));
  }

  private List<Affine> starts() {
    InitialMaps all = new InitialMaps(fixedMoments, movingMoments, freest != Motion.RIGID);
    List<Affine> rotated =
        ranked(
            all.rotated(), coarsest, (similarity, map) -> new Candidate(map, similarity.at(map)));
    List<Affine> starts = new ArrayList<>(all.likely());
    starts.addAll(rotated.subList(0, ROTATED_STARTS));
    return starts;
  }

  private Candidate refineFinalist(NormalisedMutualInformation similarity, Affine start) {
    Affine sized =
        freest == Motion.RIGID ? start : refine(similarity, start, Motion.SIMILARITY, ROUGHLY).map;
    return refine(similarity, sized, freest, CLOSELY);
  }

  private Candidate refine(
      NormalisedMutualInformation similarity, Affine start, Motion motion, Effort effort) {
    Refinement refinement = new Refinement(similarity, motion, start, ballToFixed);
    Bfgs.Point best = Bfgs.minimise(refinement, motion.parameters(), effort);
    return new Candidate(refinement.map(best.parameters()), -best.value());
  }

  /** Works on each map in parallel, and returns the results with the best first. */
  private List<Affine> ranked(
      List<Affine> maps,
      Level level,
      BiFunction<NormalisedMutualInformation, Affine, Candidate> work) {
    NormalisedMutualInformation[] similarities = new NormalisedMutualInformation[workers.threads()];
    Candidate[] results = new Candidate[maps.size()];
    workers.forEach(
        maps.size(),
        (worker, item) -> {
          if (similarities[worker] == null) {
            similarities[worker] = new NormalisedMutualInformation(level);
          }
          Candidate candidate = work.apply(similarities[worker], maps.get(item));
          results[item] = penalised(candidate, similarities[worker].overlap());
        });
    Arrays.sort(results, Comparator.comparingDouble(candidate -> -candidate.score));
    return Arrays.stream(results).map(Candidate::map).toList();
  }

  /** Where images have little in common, a wild map can score a little higher than the true one. */
  private static Candidate penalised(Candidate candidate, double overlap) {
    double halfTurns = Rotations.angleRadians(Rotations.nearest(candidate.map)) / Math.PI;
    double factor = 1 - HALF_TURN_PENALTY * Math.sqrt(halfTurns);
    // Images that lie apart share information too: where one has anatomy, the other has none.
    factor *= Fade.step(overlap / ENOUGH_OVERLAP);
    return new Candidate(candidate.map, factor * candidate.score / distortion(candidate.map));
  }

  /** The mean over the geometric mean of the squared stretches: 1 if a map keeps all angles. */
  public static double distortion(Affine map) {
    double squares = 0;
    for (int axis = 0; axis < 3; axis++) {
      squares += map.columnLength(axis) * map.columnLength(axis);
    }
    return squares / (3 * StrictMath.cbrt(map.determinant() * map.determinant()));
  }

  private List<Affine> distinct(List<Affine> maps, int most) {
    List<Affine> kept = new ArrayList<>();
    for (Affine map : maps) {
      if (kept.size() < most && kept.stream().noneMatch(other -> isNear(map, other))) {
        kept.add(map);
      }
    }
    return kept;
  }

  private boolean isNear(Affine map, Affine other) {
    Affine between = other.after(ballToFixed).inverse().after(map).after(ballToFixed);
    double squares = 0;
    for (int i = 0; i < 12; i++) {
      double difference = between.get(i / 4, i % 4) - Affine.IDENTITY.get(i / 4, i % 4);
      squares += difference * difference;
    }
    return squares < SAME_WITHIN_RADII * SAME_WITHIN_RADII;
  }
}

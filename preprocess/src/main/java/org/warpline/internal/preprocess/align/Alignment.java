package org.warpline.internal.preprocess.align;

import static org.warpline.internal.preprocess.align.SamplePyramid.COARSE;
import static org.warpline.internal.preprocess.align.SamplePyramid.COARSEST;
import static org.warpline.internal.preprocess.align.SamplePyramid.FINE;
import static org.warpline.internal.preprocess.align.SamplePyramid.MIDDLE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.PairEvidence;
import org.warpline.internal.preprocess.align.AffineSimilarity.Level;
import org.warpline.internal.preprocess.anatomy.CommonAnatomy;
import org.warpline.internal.preprocess.anatomy.Support;
import org.warpline.internal.preprocess.anatomy.Thumbnail;
import org.warpline.internal.preprocess.anatomy.Thumbnail.Moments;

/**
 * Finds the affine map from the fixed world to the moving world. Mutual information of the whole
 * images comes first. If their edges then agree poorly, their contrasts differ, or one shows more
 * than the other, searches that do not mind what only one image shows compete with it.
 *
 * <p>Every length is a fraction of the anatomy's size, so a mouse brain is treated like a human
 * one.
 */
public final class Alignment {
  private static final int ROTATED_STARTS = 8;
  private static final int TRANSLATED_STARTS = 6;
  private static final int FINALISTS = 3;

  /** In one contrast, no wrong map has been seen to lay this fraction of edges on each other. */
  private static final double SURE_AGREEMENT = 0.4;

  // The fraction of reversed edges that means another contrast. Misaligned layers reverse some too.
  private static final double REVERSED_IF_CLEAR = 0.15;
  private static final double REVERSED_IF_UNCLEAR = 0.4;

  // By how much another search must beat the first, if it does or does not find a part.
  private static final double MARGIN_OF_PART = 1.1;
  private static final double MARGIN_OF_WHOLE = 1.5;

  private static final int INNER_TRIES = 28_000;
  private static final int SHARP_TRIES = 60_000;
  private static final int SHARP_BINS = 48;
  private static final double SLIPPED_VOLUME_RATIO = 1.1;

  /** An anatomy this much larger than the other is no part of it. */
  private static final double MAX_PART_OF_WHOLE = 1.5;

  private final Support fixed;
  private final Support moving;
  private final SamplePyramid fixedSamples;
  private final SamplePyramid movingSamples;
  private final List<Level> whole;
  private final Motion motion;
  private final InitialMaps initial;
  private final AffineSearch byInformation;
  private final AffineSearch byEdges;
  private final GradientAgreement edges;
  private final GradientAgreement innerEdges;

  /** A map, and the search and the level that would improve it. */
  private record Candidate(Affine map, AffineSearch search, Level fine) {}

  public Alignment(Thumbnail fixed, Thumbnail moving, Motion motion, Workers workers) {
    this.fixed = new Support(fixed);
    this.moving = new Support(moving);
    this.fixedSamples = SamplePyramid.of(fixed.biasCorrected(fixed));
    this.movingSamples = SamplePyramid.of(moving.biasCorrected(moving));
    this.whole = fixedSamples.against(movingSamples);
    this.motion = motion;
    Moments centre = fixed.moments();
    this.initial = new InitialMaps(centre, moving.moments(), motion != Motion.RIGID);
    this.byInformation = new AffineSearch(NormalisedMutualInformation::new, centre, workers);
    this.byEdges = new AffineSearch(GradientAgreement::new, centre, workers);
    this.edges = new GradientAgreement(whole.get(FINE));
    this.innerEdges =
        new GradientAgreement(
            new Level(
                SamplePoints.spread(fixedSamples.image(FINE), this.fixed.interior(), INNER_TRIES),
                SamplePoints.spread(movingSamples.image(FINE), this.moving.interior(), INNER_TRIES),
                whole.get(FINE).bins()));
  }

  /** The best map near the given start, or from anywhere if there is none. */
  public Affine find(@Nullable Affine start, boolean mayBePartial) {
    List<Affine> rigid = rigidFinalists(whole, start);
    Affine first = byInformation.closely(rigid, whole.get(MIDDLE), motion).getFirst();
    Candidate best = new Candidate(first, byInformation, whole.get(FINE));
    boolean hasOutline = fixed.hasOutline() || moving.hasOutline();
    if (mayBePartial && hasOutline && !isBeyondDoubt(first)) {
      best = bestAllowingParts(best, rigid, start);
    }
    return best.search.exactly(best.map, best.fine, motion);
  }

  /**
   * A map improved on sharper copies of the two thumbnails. Edges place a blurred or partial image
   * best, but its outline can slip onto a shell around the right one. That shows as a change of
   * size, and mutual information then takes over.
   */
  public Affine refine(
      Affine map, Thumbnail sharpFixed, Thumbnail sharpMoving, boolean mayBePartial) {
    Affine edgeToEdge = byEdges.exactly(map, sharpLevel(map, sharpFixed, sharpMoving), motion);
    double growth = edgeToEdge.determinant() / map.determinant();
    if (Math.max(growth, 1 / growth) < SLIPPED_VOLUME_RATIO) {
      return edgeToEdge;
    }
    Optional<CommonAnatomy> common = Optional.of(commonAnatomy(map)).filter(_ -> mayBePartial);
    Level weighted =
        sharpLevel(
            map,
            sharpFixed.weightedBy(common.flatMap(CommonAnatomy::fixedWeights)),
            sharpMoving.weightedBy(common.flatMap(CommonAnatomy::movingWeights)));
    return byInformation.exactly(map, weighted, motion);
  }

  /** Both images as sharp as the coarser of them. */
  private Level sharpLevel(Affine map, Thumbnail sharpFixed, Thumbnail sharpMoving) {
    double scale = StrictMath.cbrt(map.determinant());
    double spacingMm =
        Math.max(sharpFixed.grid().spacingMm(0), sharpMoving.grid().spacingMm(0) / scale);
    return new Level(
        sharpSamples(sharpFixed, fixed, fixedSamples, spacingMm),
        sharpSamples(sharpMoving, moving, movingSamples, spacingMm * scale),
        SHARP_BINS);
  }

  /** Blurred as if its voxels had the given size. */
  private static SamplePoints sharpSamples(
      Thumbnail sharp, Support small, SamplePyramid pyramid, double spacingMm) {
    double coarser = spacingMm / sharp.grid().spacingMm(0);
    Thumbnail image =
        sharp
            .biasCorrected(small.image())
            .blurred(Thumbnail.SIGMA_VOXELS * Math.sqrt(Math.max(0, coarser * coarser - 1)));
    return SamplePoints.spread(image, pyramid.image(COARSE), SHARP_TRIES);
  }

  /** The normalised mutual information under a map: 1 for unrelated images, at most 2. */
  public double similarity(Affine map) {
    return 1 + new NormalisedMutualInformation(whole.get(FINE)).at(map);
  }

  /** The fraction of one image's edges that a map lays along the other's, beyond chance. */
  public double agreement(Affine map) {
    return edges.ofBetterMatched(map);
  }

  /** The same for the edges inside the outlines, which any two round bodies have in common. */
  public double innerAgreement(Affine map) {
    return innerEdges.ofBetterMatched(map);
  }

  /** Of the agreeing edges in the brighter tissue, the fraction whose contrast is reversed. */
  public double reversedEdges(Affine map) {
    return edges.reversedFraction(map);
  }

  public CommonAnatomy commonAnatomy(Affine map) {
    return new CommonAnatomy(fixed, moving, map, agreement(map));
  }

  /** Whether so many edges are reversed that the contrasts differ. */
  public boolean isUnlike(Affine map) {
    boolean clear = agreement(map) > PairEvidence.CLEAR_AGREEMENT;
    return reversedEdges(map) > (clear ? REVERSED_IF_CLEAR : REVERSED_IF_UNCLEAR);
  }

  private boolean isBeyondDoubt(Affine map) {
    return agreement(map) >= SURE_AGREEMENT && !isUnlike(map) && !commonAnatomy(map).isPartial();
  }

  private List<Affine> rigidFinalists(List<Level> levels, @Nullable Affine start) {
    List<Affine> starts = new ArrayList<>(start == null ? initial.likely() : List.of(start));
    if (start == null) {
      starts.addAll(
          byInformation.ranked(initial.rotated(), levels.get(COARSEST)).subList(0, ROTATED_STARTS));
    }
    List<Affine> finalists =
        byInformation.distinct(
            byInformation.roughly(starts, levels.get(COARSE), Motion.RIGID), FINALISTS);
    if (start != null) {
      // Blur can lead a good start astray.
      finalists.add(start);
    }
    return finalists;
  }

  /**
   * Mutual information within either anatomy alone, and then the agreement of edges, each propose
   * maps. The first can settle on a wrong size where blur differs, and the second on a shell around
   * the right one, such as the scalp. Their product is fooled by neither.
   */
  private Candidate bestAllowingParts(
      Candidate ofWholes, List<Affine> rigid, @Nullable Affine start) {
    List<Candidate> candidates = new ArrayList<>(List.of(ofWholes));
    List<AffineSimilarity> withinParts = new ArrayList<>();
    for (List<Level> part : parts()) {
      for (Affine map :
          byInformation.closely(partFinalists(part, start), part.get(MIDDLE), motion)) {
        candidates.add(new Candidate(map, byInformation, part.get(FINE)));
      }
      withinParts.add(new NormalisedMutualInformation(part.get(FINE)));
    }
    List<Affine> starts =
        Stream.concat(candidates.stream().map(Candidate::map), rigid.stream()).toList();
    starts = byEdges.distinct(byEdges.ranked(starts, whole.get(MIDDLE)), FINALISTS);
    for (Affine map : byEdges.closely(starts, whole.get(MIDDLE), motion)) {
      candidates.add(new Candidate(map, byEdges, whole.get(FINE)));
    }
    Candidate best = ofWholes;
    double toBeat = score(ofWholes.map, withinParts);
    double highest = toBeat;
    for (Candidate candidate : candidates) {
      double score = score(candidate.map, withinParts);
      if (score > Math.max(highest, MARGIN_OF_PART * toBeat)
          && (score > MARGIN_OF_WHOLE * toBeat || commonAnatomy(candidate.map).isPartial())) {
        best = candidate;
        highest = score;
      }
    }
    return best;
  }

  /**
   * Each size gets a finalist: under blur, a part scores best when it is stretched over the whole.
   */
  private List<Affine> partFinalists(List<Level> part, @Nullable Affine start) {
    if (start != null) {
      return rigidFinalists(part, start);
    }
    List<Affine> finalists = new ArrayList<>(rigidFinalists(part, null).subList(0, 1));
    for (List<Affine> group : initial.translated()) {
      List<Affine> starts =
          byInformation.ranked(group, part.get(COARSEST)).subList(0, TRANSLATED_STARTS);
      finalists.add(byInformation.roughly(starts, part.get(COARSE), Motion.RIGID).getFirst());
    }
    return byInformation.distinct(finalists, finalists.size());
  }

  private double score(Affine map, List<AffineSimilarity> withinParts) {
    double information =
        withinParts.stream().mapToDouble(part -> part.at(map) * part.reliability()).max().orElse(1);
    return information * edges.at(map) * AffineSearch.plausibility(map);
  }

  /** For each image that may be a part of the other, the levels that sample its anatomy alone. */
  private List<List<Level>> parts() {
    List<List<Level>> parts = new ArrayList<>();
    if (mayBePart(fixed, moving)) {
      parts.add(fixedSamples.within(fixed).against(movingSamples.withoutSamples()));
    }
    if (mayBePart(moving, fixed)) {
      parts.add(fixedSamples.withoutSamples().against(movingSamples.within(moving)));
    }
    return parts;
  }

  private static boolean mayBePart(Support part, Support whole) {
    return part.hasOutline() && part.volumeMm3() < MAX_PART_OF_WHOLE * whole.volumeMm3();
  }
}

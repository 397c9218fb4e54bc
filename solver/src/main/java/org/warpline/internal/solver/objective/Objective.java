package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.distance.MutualDistance;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.Curvature;

/**
 * Problem (2): J(v), as a list of terms.
 *
 * @param curvature the second derivatives that an iterate must be able to apply
 */
public record Objective(
    Space space,
    List<? extends ChannelImages> channels,
    Regulariser regulariser,
    Curvature curvature)
    implements AutoCloseable {
  /** The velocity, the departure points of both directions, and the growth of the adjoint. */
  private static final int TRANSPORT_FIELDS = 3 + 8 + 1;

  /** One channel. Those of an objective are all of one kind. */
  public sealed interface ChannelImages {
    /** The images that the velocity carries. */
    List<Field> carried();

    Weight weight();

    void closeDistance();
  }

  /** A moving image, and the distance from its fixed image under this weight. */
  public record Images(Field moving, Weight weight, Distance distance) implements ChannelImages {
    @Override
    public List<Field> carried() {
      return List.of(moving);
    }

    @Override
    public void closeDistance() {
      distance.close();
    }
  }

  /** Two images that meet halfway, and their distance under a weight that lies there. */
  public record Halves(Field fixed, Field moving, Weight weight, MutualDistance distance)
      implements ChannelImages {
    @Override
    public List<Field> carried() {
      return List.of(fixed, moving);
    }

    @Override
    public void closeDistance() {
      distance.close();
    }
  }

  boolean isSymmetric() {
    return channels.stream().anyMatch(Halves.class::isInstance);
  }

  /** The images' terms come first. */
  List<Term> terms() {
    List<Term> terms = new ArrayList<>();
    for (ChannelImages channel : channels) {
      terms.add(
          switch (channel) {
            case Images images -> new ImageTerm(images);
            case Halves halves -> new HalfwayTerm(halves);
          });
    }
    terms.addAll(penalties(regulariser));
    return terms;
  }

  /** A new term is one more line here. */
  private static List<Term.Penalty> penalties(Regulariser regulariser) {
    List<Term.Penalty> terms = new ArrayList<>(List.of(regulariser));
    if (regulariser.strainLimit() > 0) {
      terms.add(new StrainBarrier(regulariser.strainLimit()));
    }
    return terms;
  }

  /** The fields of an iterate at the peak of memory, apart from those of the distances. */
  public static int fields(
      int channels,
      boolean symmetric,
      Regulariser regulariser,
      int timeSteps,
      Curvature curvature) {
    return TRANSPORT_FIELDS
        + IntStream.range(0, channels)
            .map(
                channel ->
                    symmetric
                        ? HalfwayTerm.fields(channel, timeSteps, curvature)
                        : ImageTerm.fields(channel, timeSteps, curvature))
            .sum()
        + penalties(regulariser).stream().mapToInt(term -> term.fields(timeSteps, curvature)).sum();
  }

  /** Solves the state equation. The iterate takes the velocity over. */
  public Iterate at(VectorSpectrum velocity) {
    return new Iterate(this, velocity);
  }

  /** Closes the distances. */
  @Override
  public void close() {
    channels.forEach(ChannelImages::closeDistance);
  }
}

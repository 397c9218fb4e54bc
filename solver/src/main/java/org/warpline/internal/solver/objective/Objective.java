package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.Curvature;

/**
 * Problem (2): J(v), as a list of terms.
 *
 * @param curvature the second derivatives that an iterate must be able to apply
 */
public record Objective(
    Space space, List<Images> channels, Regulariser regulariser, Curvature curvature)
    implements AutoCloseable {
  /** The velocity, the departure points of both directions, and the growth of the adjoint. */
  private static final int TRANSPORT_FIELDS = 3 + 8 + 1;

  /** One channel: its moving image, and the distance from its fixed image under this weight. */
  public record Images(Field moving, Weight weight, Distance distance) {}

  /** The images' terms come first. A new term is one more line here. */
  static List<Term> terms(int channels, Regulariser regulariser) {
    List<Term> terms = new ArrayList<>();
    IntStream.range(0, channels).forEach(channel -> terms.add(new ImageTerm(channel)));
    terms.add(regulariser);
    if (regulariser.strainLimit() > 0) {
      terms.add(new StrainBarrier(regulariser.strainLimit()));
    }
    return terms;
  }

  /** The fields of an iterate at the peak of memory, apart from those of the distances. */
  public static int fields(
      int channels, Regulariser regulariser, int timeSteps, Curvature curvature) {
    return TRANSPORT_FIELDS
        + terms(channels, regulariser).stream()
            .mapToInt(term -> term.fields(timeSteps, curvature))
            .sum();
  }

  /** Solves the state equation. The iterate takes the velocity over. */
  public Iterate at(VectorSpectrum velocity) {
    return new Iterate(this, velocity);
  }

  /** Closes the distances. */
  @Override
  public void close() {
    channels.forEach(channel -> channel.distance().close());
  }
}

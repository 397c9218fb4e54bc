package org.warpline.internal.solver.distance;

import java.util.List;
import org.warpline.internal.core.Failure;

/**
 * How the images are compared.
 *
 * @param channelWeights one for each channel; empty for equal weights
 * @param matchIntensities whether an intensity curve and a bias field are fitted before each level
 * @param symmetric whether they meet halfway, rather than on the fixed image
 */
public record Comparison(
    DistanceKind distance,
    List<Double> channelWeights,
    boolean matchIntensities,
    boolean symmetric) {
  /** The weights add up to 1, so that beta means the same for any number of channels. */
  public double weightOf(int channel, int channels) {
    if (channelWeights.isEmpty()) {
      return 1.0 / channels;
    }
    return channelWeights.get(channel) / channelWeights.stream().mapToDouble(w -> w).sum();
  }

  /** Refuses weights that do not fit the images. */
  public void requireChannels(int channels) {
    if (!channelWeights.isEmpty() && channelWeights.size() != channels) {
      throw Failure.badCall(
          "--channel-weights needs one weight for each channel: got "
              + channelWeights.size()
              + " for "
              + channels);
    }
  }
}

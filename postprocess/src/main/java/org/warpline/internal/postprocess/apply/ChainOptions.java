package org.warpline.internal.postprocess.apply;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.transform.stored.StoredTransform;
import picocli.CommandLine.Option;

/** The options that name a chain of transforms. */
final class ChainOptions {
  @Option(
      names = "--transform",
      required = true,
      paramLabel = "PATH",
      description =
          "A result folder; ITK's warp, affine or .h5; an .lta; a field of NiftyReg or SPM;"
              + " flirt:FILE,in=IMAGE,ref=IMAGE; fnirt:FILE,in=IMAGE; or greedy:FILE. Repeat it for a"
              + " chain, from the fixed to the moving side, as for ANTs and Greedy. inverse:PATH"
              + " inverts one link.")
  private List<Path> links = new ArrayList<>();

  @Option(names = "--inverse", description = "From fixed to moving space.")
  private boolean inverse;

  @Option(
      names = "--reference",
      paramLabel = "IMAGE",
      description =
          "An image on the grid to resample onto. Default: the grid that the transform has.")
  @Nullable Path reference;

  StoredTransform open(ImageReading images) {
    StoredTransform chain =
        StoredTransform.chain(
            links.stream().map(link -> StoredTransform.open(link, images)).toList());
    return inverse ? chain.inverted() : chain;
  }
}

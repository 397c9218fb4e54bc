package org.warpline.internal.formats.image.nifti;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.image.Companions;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.Streams;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;

/**
 * What a NIfTI file says that its values mean.
 *
 * @param parameter intent_p1
 * @param sizes those of the dimensions beyond the third, if there are several
 */
public record NiftiIntent(int code, String name, double parameter, List<Long> sizes) {
  public static final NiftiIntent NONE = new NiftiIntent(0, "", 0, List.of());
  public static final NiftiIntent VECTOR =
      new NiftiIntent(NiftiLayout.INTENT_VECTOR, "", 0, List.of(1L, 3L));

  private static final int NAME_BYTES = 16;

  /** Of another format: none, or that of its vectors. */
  public static NiftiIntent of(ImageHeader header) {
    if (!header.format().startsWith("NIfTI")) {
      return header.holdsVectors() && header.components() == 3 ? VECTOR : NONE;
    }
    NiftiLayout fields;
    try {
      Path file = Companions.headerOf(header.file());
      Packing packing = Streams.isGzip(file, 0) ? Packing.GZIP : Packing.NONE;
      fields = NiftiLayout.over(Streams.head(file, 0, packing, NiftiLayout.VERSION_2_BYTES));
    } catch (IOException e) {
      throw FileFailures.reading(header.file(), e);
    }
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < NAME_BYTES && fields.get(HeaderField.INTENT_NAME, i) != 0; i++) {
      name.append((char) fields.get(HeaderField.INTENT_NAME, i));
    }
    List<Long> sizes =
        IntStream.rangeClosed(4, (int) fields.get(HeaderField.DIM))
            .mapToObj(axis -> Math.max(1, (long) fields.get(HeaderField.DIM, axis)))
            .toList();
    return new NiftiIntent(
        (int) fields.get(HeaderField.INTENT_CODE),
        name.toString().strip(),
        fields.get(HeaderField.INTENT_P1),
        sizes.size() > 1 && header.components() > 1 ? sizes : List.of());
  }

  /** Ids of regions, by number or by NeuroNames. */
  public boolean isLabels() {
    return code == 1002 || code == 1003;
  }

  public boolean isSymmetricMatrix() {
    return code == 1005;
  }

  /** Matrices and quaternions, which depend on the axes too. */
  public boolean isOtherwiseOriented() {
    return code == 1004 || code == 1010;
  }

  /** What still holds after resampling: a statistic's distribution does not. */
  public NiftiIntent resampled() {
    return code >= 1002 && code <= 1011 ? this : new NiftiIntent(0, "", 0, sizes);
  }

  /** Completes a header that has the first three sizes. */
  void writeTo(NiftiLayout fields) {
    fields.set(HeaderField.INTENT_CODE, code);
    fields.set(HeaderField.INTENT_P1, parameter);
    fields.set(HeaderField.INTENT_NAME, name.chars().asDoubleStream().toArray());
    if (!sizes.isEmpty()) {
      double[] dim = {3 + sizes.size(), 1, 1, 1, 1, 1, 1, 1};
      for (int axis = 1; axis <= dim[0]; axis++) {
        dim[axis] = axis <= 3 ? fields.get(HeaderField.DIM, axis) : (double) sizes.get(axis - 4);
      }
      fields.set(HeaderField.DIM, dim);
    }
  }
}

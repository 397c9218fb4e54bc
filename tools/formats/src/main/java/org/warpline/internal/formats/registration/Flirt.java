package org.warpline.internal.formats.registration;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.MatrixText;

/** FSL's matrices: from the input, which is the moving image, to the reference, in FSL's space. */
public final class Flirt {
  private Flirt() {}

  /**
   * FSL counts millimetres along an image's own axes, and reverses x where they are right-handed.
   */
  static Affine worldToFsl(Grid grid) {
    Affine flip =
        grid.voxelToWorld().determinant() > 0
            ? Affine.translation(grid.shape().nx() - 1, 0, 0).after(Affine.scaling(-1, 1, 1))
            : Affine.IDENTITY;
    return Affine.scaling(grid.spacingMm(0), grid.spacingMm(1), grid.spacingMm(2))
        .after(flip)
        .after(grid.voxelToWorld().inverse());
  }

  static Link.Affines read(Path file, Grid fixed, Grid moving) {
    List<Affine> maps = new ArrayList<>();
    for (Path part : parts(file)) {
      for (Affine matrix : MatrixText.matrices(part, MatrixText.lines(MatrixText.read(part)), 0)) {
        Affine toMoving =
            worldToFsl(moving).inverse().after(matrix.inverse()).after(worldToFsl(fixed));
        maps.add(Link.checked(part, toMoving));
      }
    }
    return new Link.Affines(maps, fixed, moving);
  }

  /** The file itself, or those of a folder from MCFLIRT, which has one for each volume. */
  static List<Path> parts(Path file) {
    List<Path> parts = new ArrayList<>();
    while (parts.size() < Limits.COMPONENTS && Files.exists(part(file, parts.size()))) {
      parts.add(part(file, parts.size()));
    }
    return parts.isEmpty() ? List.of(file) : parts;
  }

  static Path part(Path folder, int volume) {
    return folder.resolve(String.format(Locale.ROOT, "MAT_%04d", volume));
  }

  public static String text(Affine toMoving, Grid fixed, Grid moving) {
    return MatrixText.text(
        worldToFsl(fixed).after(toMoving.inverse()).after(worldToFsl(moving).inverse()));
  }
}

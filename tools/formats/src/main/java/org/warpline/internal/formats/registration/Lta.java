package org.warpline.internal.formats.registration;

import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.MatrixText;

/** FreeSurfer's linear transforms: from the source, which is the moving image, to the fixed one. */
public final class Lta {
  private static final String VOXEL_TO_VOXEL = "0";
  private static final String RAS_TO_RAS = "1";

  private Lta() {}

  static boolean recognises(String text) {
    return text.contains("nxforms");
  }

  static Link.Affines read(Path file, String text) {
    List<String> lines =
        MatrixText.lines(text).stream().map(line -> line.replaceAll("\\s+", " ")).toList();
    String type = value(lines, "type");
    if (!type.equals(VOXEL_TO_VOXEL) && !type.equals(RAS_TO_RAS)) {
      throw Failure.badFile(
          file,
          "is a FreeSurfer LTA of type '"
              + FileFailures.shown(type)
              + "', not 0 or 1;"
              + " convert it with lta_convert --inlta IN --outlta OUT");
    }
    int matrix = lines.indexOf("1 4 4");
    int source = lines.indexOf("src volume info");
    int target = lines.indexOf("dst volume info");
    if (matrix < 0 || source < matrix || target < source) {
      throw Failure.badFile(
          file, "is an LTA without its matrix, src and dst volume info, in that order");
    }
    List<Affine> maps = MatrixText.matrices(file, lines.subList(0, source), matrix + 1);
    if (!value(lines, "nxforms").equals("1") || maps.size() != 1) {
      throw Failure.badFile(file, "is an LTA of several transforms; save them one by one");
    }
    Grid moving = VolumeGeometry.read(file, lines, source + 1);
    Grid fixed = VolumeGeometry.read(file, lines, target + 1);
    Affine toMoving = maps.getFirst().inverse();
    if (type.equals(VOXEL_TO_VOXEL)) {
      if (fixed == null || moving == null) {
        throw Failure.badFile(file, "maps voxels to voxels, but its volume info is not valid");
      }
      toMoving = moving.voxelToWorld().after(toMoving).after(fixed.voxelToWorld().inverse());
    }
    return new Link.Affines(List.of(Link.checked(file, toMoving)), fixed, moving);
  }

  private static String value(List<String> lines, String key) {
    return lines.stream()
        .map(line -> line.split(" ?= ?", 2))
        .filter(pair -> pair.length == 2 && pair[0].equals(key))
        .map(pair -> pair[1])
        .findFirst()
        .orElse("");
  }

  public static String text(Affine toMoving, Grid fixed, Grid moving) {
    return "type      = 1 # LINEAR_RAS_TO_RAS\nnxforms   = 1\nmean      = 0 0 0\nsigma     = 1\n"
        + ("1 4 4\n" + MatrixText.text(toMoving.inverse()))
        + ("src volume info\n" + VolumeGeometry.text(moving))
        + ("dst volume info\n" + VolumeGeometry.text(fixed));
  }
}

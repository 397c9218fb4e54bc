package org.warpline.internal.formats.image.tiff;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.LengthUnits;

/**
 * The sizes in an OME-TIFF's description. They are attributes of one element, so no parser is
 * needed.
 */
final class OmeXml {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\s(\\w{1,40})\\s{0,9}=\\s{0,9}[\"']([^\"']{0,200})");

  private OmeXml() {}

  static Description describe(Path file, String xml) {
    List<Map<String, String>> images = elements(xml, "Pixels");
    if (images.size() != 1) {
      throw Failure.badFile(
          file,
          "its OME metadata describe "
              + images.size()
              + " images; save one, with its metadata: bfconvert -series 0 IN OUT.ome.tif");
    }
    Map<String, String> pixels = images.getFirst();
    String order = pixels.getOrDefault("DimensionOrder", "XYZCT");
    if (!order.matches("XY(ZCT|ZTC|CZT|CTZ|TZC|TCZ)")) {
      throw Failure.badFile(file, "its OME metadata have an unknown DimensionOrder");
    }
    List<String> axes = order.substring(2).chars().mapToObj(Character::toString).toList();
    List<Long> sizes =
        axes.stream().map(axis -> Long.valueOf(pixels.getOrDefault("Size" + axis, "1"))).toList();
    int z = axes.indexOf("Z");
    StackAxes stack =
        StackAxes.of(
            file,
            Description.product(sizes.subList(0, z)),
            sizes.get(z),
            Description.product(sizes.subList(z + 1, 3)));
    for (Map<String, String> planes : elements(xml, "TiffData")) {
      long page = 0;
      for (int i = 2; i >= 0; i--) {
        page =
            page * sizes.get(i) + Long.parseLong(planes.getOrDefault("First" + axes.get(i), "0"));
      }
      long stated = Long.parseLong(planes.getOrDefault("IFD", "0"));
      // Each file of a folder of slices starts again at its page 0.
      if (stated != page && stated != 0) {
        throw Failure.badFile(
            file,
            "its OME metadata put the pages in an order of their own; rewrite it: bfconvert IN OUT.ome.tif");
      }
    }
    List<Double> spacingMm =
        Stream.of("X", "Y", "Z").map(axis -> spacingMm(pixels, "PhysicalSize" + axis)).toList();
    return new Description("OME-TIFF", stack, spacingMm, 1, 0);
  }

  /** The schema's default unit is the micron. */
  private static double spacingMm(Map<String, String> pixels, String key) {
    String unit =
        pixels.getOrDefault(key + "Unit", "um").replaceAll("(?i)&#(181|956|x0*b5|x0*3bc);", "u");
    return Double.parseDouble(pixels.getOrDefault(key, "NaN")) * LengthUnits.millimetres(unit);
  }

  /** The attributes of each element of a name, in any namespace. */
  static List<Map<String, String>> elements(String xml, String name) {
    return Pattern.compile("<(?:\\w{1,20}:)?" + name + "(\\s[^<>]*+)>")
        .matcher(xml)
        .results()
        .map(
            element ->
                ATTRIBUTE
                    .matcher(element.group(1))
                    .results()
                    .collect(
                        Collectors.toMap(
                            found -> found.group(1), found -> found.group(2), (first, _) -> first)))
        .toList();
  }
}

package org.warpline.internal.formats;

import java.util.Locale;

/** Units of length, as files spell them. */
public final class LengthUnits {
  private LengthUnits() {}

  /** NaN for anything else. Inches are among those: they come from printing, not from a scanner. */
  public static double millimetres(String unit) {
    return switch (unit.strip()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("s$", "")
        .replace("metre", "meter")) {
      case "nm", "nanometer" -> 1e-6;
      case "um", "µm", "μm", "micron", "micrometer" -> 1e-3;
      case "mm", "millimeter" -> 1;
      case "cm", "centimeter" -> 10;
      case "m", "meter" -> 1e3;
      default -> Double.NaN;
    };
  }
}

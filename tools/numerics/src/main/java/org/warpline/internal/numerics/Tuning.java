package org.warpline.internal.numerics;

public final class Tuning {
  public static double get(String name, double value) {
    String text = System.getProperty("t." + name);
    return text == null ? value : Double.parseDouble(text);
  }
}

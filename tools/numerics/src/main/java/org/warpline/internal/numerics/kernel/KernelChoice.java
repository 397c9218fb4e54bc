package org.warpline.internal.numerics.kernel;

/** Picks the kernels once for the JVM. */
final class KernelChoice {
  static final Kernels BEST = choose();

  private KernelChoice() {}

  private static Kernels choose() {
    boolean present = VectorModule.load();
    return present && VectorKernels.suitProcessor() ? new VectorKernels() : new ScalarKernels();
  }
}

package org.warpline.internal.numerics.kernel;

/**
 * Brings in the Vector API. With --add-modules every JVM would start with a warning and without its
 * archived module graph. So the launchers export the JDK's own loader of late modules instead.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";
  private static final String LOADER_PACKAGE = "jdk.internal.module";

  private VectorModule() {}

  /** Whether the module is there, or could be loaded. */
  static boolean load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return true;
    }
    if (!Object.class.getModule().isExported(LOADER_PACKAGE, VectorModule.class.getModule())) {
      return false;
    }
    try {
      Class.forName(LOADER_PACKAGE + ".Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException e) {
      System.err.println(
          "warning: no Vector API, so the solver is slower. If this Java has it, set"
              + " WARPLINE_JAVA_OPTS=--add-modules="
              + NAME);
      return false;
    }
  }
}

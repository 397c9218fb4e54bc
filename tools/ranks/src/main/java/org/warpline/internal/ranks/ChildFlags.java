package org.warpline.internal.ranks;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The JVM flags of a rank: those of its launcher, with a fraction of the heap and of the cores. */
final class ChildFlags {
  private static final Pattern SHARED_OUT =
      Pattern.compile(
          "-Xm[sx].*|-XX:((Max|Min|Initial|SoftMax)(HeapSize|RAMPercentage)|ActiveProcessorCount)=.*");

  /** Flags that claim a port or write a file, which several JVMs cannot do at once. */
  private static final Pattern EXCLUSIVE =
      Pattern.compile(
          "-agentlib:jdwp.*|-Dcom\\.sun\\.management\\.jmxremote.*|-XX:\\+AutoCreateSharedArchive"
              + "|-XX:(ArchiveClassesAtExit|AOTCacheOutput)=.*");

  private ChildFlags() {}

  static List<String> of(List<String> launcherFlags, long heapBytes, int cores, int ranks) {
    List<String> flags = new ArrayList<>();
    for (String flag : launcherFlags) {
      if (!SHARED_OUT.matcher(flag).matches() && !EXCLUSIVE.matcher(flag).matches()) {
        flags.add(flag);
      }
    }
    flags.add("-Xmx" + (heapBytes / ranks >> 20) + "m");
    flags.add("-XX:ActiveProcessorCount=" + Math.max(1, cores / ranks));
    return flags;
  }
}

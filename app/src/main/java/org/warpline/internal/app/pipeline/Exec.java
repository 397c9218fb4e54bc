package org.warpline.internal.app.pipeline;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.Failure;

/** The shell's exec. A child would outlive a killed parent, and keep the run's cache locked. */
final class Exec {
  private Exec() {}

  /** Turns this process into the command. It returns only if that cannot be started. */
  static Failure replaceBy(List<String> command, Map<String, String> addedVariables) {

    try (Arena arena = Arena.ofConfined()) {
      MethodHandle setenv =
          function("setenv", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
      for (Map.Entry<String, String> variable : addedVariables.entrySet()) {
        setenv.invoke(text(arena, variable.getKey()), text(arena, variable.getValue()), 1);
      }
      MemorySegment arguments = arena.allocate(ADDRESS, command.size() + 1L);
      for (int i = 0; i < command.size(); i++) {
        arguments.setAtIndex(ADDRESS, i, text(arena, command.get(i)));
      }
      function("execv", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS))
          .invoke(text(arena, command.getFirst()), arguments);
      return new Failure(Failure.FAULT, "cannot start " + command.getFirst(), null);
    } catch (Throwable e) {
      return new Failure(Failure.FAULT, "cannot start " + command.getFirst() + ": " + e, e);
    }
  }

  @SuppressWarnings("restricted")
  private static MethodHandle function(String name, FunctionDescriptor signature) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature);
  }

  /** In the encoding that the arguments came in. */
  private static MemorySegment text(Arena arena, String text) {
    byte[] bytes = (text + '\0').getBytes(Charset.forName(System.getProperty("native.encoding")));
    return arena.allocateFrom(JAVA_BYTE, bytes);
  }
}

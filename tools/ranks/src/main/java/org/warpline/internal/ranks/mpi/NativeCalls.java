package org.warpline.internal.ranks.mpi;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Collections;

/**
 * Calls C functions whose arguments are integers and pointers.
 *
 * <p>On 64-bit Linux each such argument takes one register or stack slot, and the caller removes
 * them. So one signature of eight longs serves every function, whether MPI's handles are ints or
 * pointers, and is linked once.
 */
@SuppressWarnings("restricted")
final class NativeCalls {
  private static final int ARGUMENTS = 8;
  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  JAVA_LONG,
                  Collections.nCopies(ARGUMENTS, JAVA_LONG).toArray(MemoryLayout[]::new)));

  private NativeCalls() {}

  /** Of a function that returns an int, only the lower half of the result has a meaning. */
  static long call(long function, long... arguments) {
    long[] a = Arrays.copyOf(arguments, ARGUMENTS);
    MemorySegment address = MemorySegment.ofAddress(function);
    try {
      return (long) CALL.invokeExact(address, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Calls a function of the C library. */
  static long libc(String name, long... arguments) {
    return call(Linker.nativeLinker().defaultLookup().findOrThrow(name).address(), arguments);
  }

  /** A C string that lasts as long as the process. */
  static long text(String text) {
    return Arena.global().allocateFrom(text).address();
  }
}

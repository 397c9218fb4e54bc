package org.warpline.internal.ranks;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Turns SIGTERM into a flag until closed. A shutdown hook cannot do this: the other hooks would
 * clear away temporary files while the checkpoint is still being written.
 */
public final class StopSignal implements AutoCloseable {
  private final @Nullable Object previousHandler;
  private volatile boolean raised;

  public StopSignal() {
    previousHandler = install(null);
  }

  public boolean raised() {
    return raised;
  }

  @Override
  public void close() {
    if (previousHandler != null) {
      install(previousHandler);
    }
  }

  /** By reflection, because javac's warning about sun.misc cannot be turned off. */
  private @Nullable Object install(@Nullable Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Method handle = signal.getMethod("handle", signal, handlerType);
      Object term = signal.getConstructor(String.class).newInstance("TERM");
      return handle.invoke(null, term, handler != null ? handler : raising(handlerType));
    } catch (ReflectiveOperationException unsupported) {
      return null; // As under -Xrs: SIGTERM then ends the process at once.
    }
  }

  private Object raising(Class<?> handlerType) {
    return Proxy.newProxyInstance(
        StopSignal.class.getClassLoader(),
        new Class<?>[] {handlerType},
        (_, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return method.invoke(this, arguments);
          }
          raised = true;
          return null;
        });
  }
}

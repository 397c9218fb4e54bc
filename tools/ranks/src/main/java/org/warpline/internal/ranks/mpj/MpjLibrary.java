package org.warpline.internal.ranks.mpj;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.warpline.internal.core.Failure;

/**
 * The calls into MPJ Express, by reflection so that the project builds without its jar.
 *
 * <p>They go to the layer {@code mpjdev}, which the class {@code mpi.Comm} wraps. It takes the
 * caller's buffers, where the wrapper allocates one per message and swaps every float's bytes.
 */
final class MpjLibrary {
  private final Method init;
  private final Field world;
  private final Method sendOverhead;
  private final Method isend;
  private final Method irecv;
  private final Method iwait;
  private final Constructor<?> newStatus;
  private final Constructor<?> newRawBuffer;
  private final Constructor<?> newBuffer;
  private final Method clear;
  private final Method putSectionHeader;
  private final Method setSize;
  private final Method getSize;
  private final Object byteType;

  MpjLibrary(Path jar) {
    // Left alone, log4j has MPJ Express format a dozen debug lines per message.
    Logger.getLogger("mpj").setLevel(Level.OFF);
    try {
      ClassLoader loader =
          new URLClassLoader(new URL[] {jar.toUri().toURL()}, MpjLibrary.class.getClassLoader());
      Class<?> device = loader.loadClass("mpjdev.MPJDev");
      Class<?> comm = loader.loadClass("mpjdev.Comm");
      Class<?> status = loader.loadClass("mpjdev.Status");
      Class<?> buffer = loader.loadClass("mpjbuf.Buffer");
      Class<?> type = loader.loadClass("mpjbuf.Type");
      init = device.getMethod("init", String[].class);
      world = device.getField("WORLD");
      sendOverhead = device.getMethod("getSendOverhead");
      isend = comm.getMethod("isend", buffer, int.class, int.class, boolean.class);
      irecv = comm.getMethod("irecv", buffer, int.class, int.class, status, boolean.class);
      iwait = loader.loadClass("mpjdev.Request").getMethod("iwait");
      newStatus = status.getConstructor();
      newRawBuffer =
          loader.loadClass("mpjbuf.NIOBuffer").getConstructor(int.class, ByteBuffer.class);
      newBuffer = buffer.getConstructor(loader.loadClass("mpjbuf.RawBuffer"), int.class, int.class);
      clear = buffer.getMethod("clear");
      putSectionHeader = buffer.getMethod("putSectionHeader", type);
      setSize = buffer.getMethod("setSize", int.class);
      getSize = buffer.getMethod("getSize");
      byteType = type.getField("BYTE").get(null);
    } catch (ReflectiveOperationException | MalformedURLException | LinkageError cause) {
      throw new Failure(Failure.BAD_INPUT, jar + ": not the jar of MPJ Express 0.44", cause);
    }
  }

  /** Connects to all ranks. */
  void init(String[] arguments) {
    call(() -> init.invoke(null, (Object) arguments));
  }

  /** The bytes that the device needs in front of a message, for its envelope. */
  int sendOverhead() {
    return (Integer) call(() -> sendOverhead.invoke(null));
  }

  Object wrap(ByteBuffer memory, int offset) {
    int capacity = memory.capacity();
    return call(
        () -> newBuffer.newInstance(newRawBuffer.newInstance(capacity, memory), offset, capacity));
  }

  /** Starts to send the buffer's first bytes as one section, and returns the request. */
  Object isend(Object buffer, int bytes, int peer, int tag) {
    return call(
        () -> {
          clear.invoke(buffer);
          putSectionHeader.invoke(buffer, byteType);
          setSize.invoke(buffer, bytes);
          return isend.invoke(world.get(null), buffer, peer, tag, true);
        });
  }

  Object irecv(Object buffer, int peer, int tag) {
    return call(
        () -> {
          clear.invoke(buffer);
          return irecv.invoke(world.get(null), buffer, peer, tag, newStatus.newInstance(), true);
        });
  }

  /** Sleeps until the request is complete, and returns the bytes in its buffer. */
  int await(Object request, Object buffer) {
    return (Integer)
        call(
            () -> {
              iwait.invoke(request);
              return getSize.invoke(buffer);
            });
  }

  private interface Call {
    Object run() throws ReflectiveOperationException;
  }

  private static Object call(Call call) {
    try {
      return call.run();
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException("MPJ Express failed", thrown.getCause());
    } catch (ReflectiveOperationException cause) {
      throw new IllegalStateException(cause);
    }
  }
}

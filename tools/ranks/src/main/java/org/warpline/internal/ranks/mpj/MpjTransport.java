package org.warpline.internal.ranks.mpj;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.transport.MonitoredCommunicator;
import org.warpline.internal.ranks.transport.Transport;

/**
 * Starts MPJ Express's niodev without its daemons. The device reports its ports to a server, from
 * which it expects everyone else's. That protocol has no secret, so each rank plays the server for
 * its own device, on loopback.
 */
public record MpjTransport(Path jar) implements Transport {
  private static final String GREETING = "Sending Info";

  @Override
  public String name() {
    return MPJ;
  }

  @Override
  public MonitoredCommunicator connect(
      int rank, int size, PortSwap ports, Consumer<Throwable> failures) {
    MpjLibrary library = new MpjLibrary(jar);
    start(library, rank, size, ports, new MpjThreads(failures));
    return new MpjCommunicator(rank, size, library);
  }

  /** Returns once this rank is connected to all others. */
  private static void start(
      MpjLibrary library, int rank, int size, PortSwap swap, MpjThreads threads) {
    try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      InetAddress _ = InetAddress.getLocalHost();
      String settings =
          String.join(
              ";",
              "#Number of Processes;" + size,
              "#Protocol Switch Limit;" + (MessageBuffer.EAGER_BYTES + MessageBuffer.HEADER_BYTES),
              "#Server Name;" + server.getInetAddress().getHostAddress(),
              "#Server Port;" + server.getLocalPort());
      Thread.startVirtualThread(() -> acceptClients(server, rank, swap));
      String[] arguments = {Integer.toString(rank), settings, "niodev"};
      CompletableFuture.runAsync(() -> library.init(arguments), threads::start).join();
    } catch (UnknownHostException cause) {
      throw new Failure(
          Failure.BAD_INPUT,
          "MPJ Express needs this host's name to resolve; add it to /etc/hosts ("
              + cause.getMessage()
              + ")",
          cause);
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    } catch (CompletionException wrapper) {
      Throwable root = wrapper;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new Failure(
          root instanceof OutOfMemoryError ? Failure.OUT_OF_MEMORY : Failure.FAULT,
          "MPJ Express did not start: " + root,
          wrapper);
    }
  }

  private static void acceptClients(ServerSocket server, int rank, PortSwap swap) {
    try {
      while (true) {
        Socket client = server.accept();
        Thread.startVirtualThread(() -> answer(client, rank, swap));
      }
    } catch (IOException closed) {
      // The device has started, or failed to.
    }
  }

  private static void answer(Socket client, int rank, PortSwap swap) {
    try (client) {
      DataInputStream in = new DataInputStream(client.getInputStream());
      if (!in.readUTF().equals(GREETING)) {
        return;
      }
      int writePort = in.readInt();
      int readPort = in.readInt();
      if (in.readInt() == rank) {
        new DataOutputStream(client.getOutputStream()).writeUTF(swap.swap(readPort, writePort));
      }
    } catch (IOException stray) {
      // Had it been the device, that would fail and say so.
    }
  }
}

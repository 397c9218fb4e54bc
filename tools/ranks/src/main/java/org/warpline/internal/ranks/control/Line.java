package org.warpline.internal.ranks.control;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;

/**
 * The link between a member and the coordinator: one connection for notes, and one that stays idle.
 *
 * <p>TCP probes only an idle connection. The kernel answers the probes for a stopped process, but
 * nobody does for a dead node, so a death is told from a hang.
 */
final class Line implements AutoCloseable {
  // A node is dead after 5 + 3 * 5 = 20 seconds without an answer.
  private static final int PROBE_IDLE_SECONDS = 5;
  private static final int PROBE_INTERVAL_SECONDS = 3;
  private static final int PROBE_COUNT = 5;

  private final Socket notes;
  private final Socket lifeline;
  private final DataOutputStream out;

  Line(Socket notes, Socket lifeline) throws IOException {
    this.notes = notes;
    this.lifeline = lifeline;
    this.out = new DataOutputStream(new BufferedOutputStream(notes.getOutputStream(), 512));
    notes.setTcpNoDelay(true);
    notes.setSoTimeout(0);
    lifeline.setSoTimeout(0);
    lifeline.setKeepAlive(true);
    if (lifeline.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_IDLE_SECONDS);
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_INTERVAL_SECONDS);
      lifeline.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, PROBE_COUNT);
    }
  }

  InetAddress farAddress() {
    return notes.getInetAddress();
  }

  /** Hands over each note that arrives, and {@link Note.Closed} last. */
  void listen(Consumer<Note> listener) {
    Thread.startVirtualThread(() -> readNotes(listener));
    Thread.startVirtualThread(this::watchLifeline);
  }

  private void readNotes(Consumer<Note> listener) {
    try {
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(notes.getInputStream(), 512));
      while (true) {
        listener.accept(Note.read(in));
      }
    } catch (IOException closed) {
      listener.accept(new Note.Closed());
    } catch (OutOfMemoryError noHeap) {
      OutOfHeap.halt();
    }
  }

  private void watchLifeline() {
    try {
      // An orderly end shows on the other connection too, after the notes that are still on it.
      int _ = lifeline.getInputStream().read();
    } catch (IOException unanswered) {
      close();
    }
  }

  void send(Note note) {
    try {
      note.write(out);
      out.flush();
    } catch (IOException closed) {
      // The listener hears of it.
    }
  }

  @Override
  public void close() {
    closeQuietly(notes);
    closeQuietly(lifeline);
  }

  static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // Nothing is left to release.
    }
  }
}

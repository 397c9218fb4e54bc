package org.warpline.internal.ranks.control;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;

/** What a member and the coordinator say to each other, in the order in which they first do. */
sealed interface Note {
  /** To a member: all have joined, so open MPJ Express's ports. */
  record Go() implements Note {}

  /** From a member: where its MPJ Express listens. */
  record Ports(int read, int write) implements Note {}

  /** To a member: where everyone's does. */
  record Peers(String table) implements Note {}

  /**
   * Both ways, once a second.
   *
   * @param progress grows with every message of the solver; 0 until MPJ Express has connected
   * @param waiting whether the solver is waiting for other ranks
   * @param stop whether there has been a SIGTERM
   */
  record Beat(long progress, boolean waiting, boolean stop) implements Note {}

  /** From a member: its program has ended. To a member: the job has, so exit. */
  record End(Outcome outcome) implements Note {}

  /** From a member: the end of the job has arrived. */
  record Bye() implements Note {}

  /** Never sent: stands for the end of the connection. */
  record Closed() implements Note {}

  default void write(DataOutput out) throws IOException {
    switch (this) {
      case Go _ -> out.writeByte('G');
      case Ports(int read, int write) -> {
        out.writeByte('P');
        out.writeInt(read);
        out.writeInt(write);
      }
      case Peers(String table) -> {
        out.writeByte('T');
        out.writeUTF(table);
      }
      case Beat(long progress, boolean waiting, boolean stop) -> {
        out.writeByte('B');
        out.writeLong(progress);
        out.writeBoolean(waiting);
        out.writeBoolean(stop);
      }
      case End(Outcome outcome) -> {
        out.writeByte('E');
        out.writeUTF(outcome.cause().name());
        out.writeInt(outcome.exitCode());
        out.writeInt(outcome.rank());
        out.writeUTF(clipped(outcome.message()));
        out.writeUTF(clipped(outcome.trace()));
      }
      case Bye _ -> out.writeByte('Y');
      case Closed _ -> throw new IllegalArgumentException("not for sending");
    }
  }

  static Note read(DataInput in) throws IOException {
    int kind = in.readByte();
    return switch (kind) {
      case 'G' -> new Go();
      case 'P' -> new Ports(in.readInt(), in.readInt());
      case 'T' -> new Peers(in.readUTF());
      case 'B' -> new Beat(in.readLong(), in.readBoolean(), in.readBoolean());
      case 'E' ->
          new End(
              new Outcome(
                  Outcome.Cause.valueOf(in.readUTF()),
                  in.readInt(),
                  in.readInt(),
                  in.readUTF(),
                  in.readUTF()));
      case 'Y' -> new Bye();
      default -> throw new ProtocolException("unknown note " + kind);
    };
  }

  /** writeUTF takes 65,535 bytes, at up to three for a character. */
  private static String clipped(String text) {
    return text.substring(0, Math.min(text.length(), 20_000));
  }
}

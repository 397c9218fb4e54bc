package org.warpline.internal.ranks.control;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;

/** What a rank and the coordinator say to each other, in the order in which they first do. */
sealed interface ControlMessage {
  /** To a rank: all have joined, so start the transport. */
  record Go() implements ControlMessage {}

  /** From a rank: where its MPJ Express listens. */
  record Ports(int read, int write) implements ControlMessage {}

  /** To a rank: where everyone's does. */
  record Peers(String table) implements ControlMessage {}

  /**
   * Both ways, once a second.
   *
   * @param progress grows with every message of the solver; 0 until the transport has connected
   * @param waiting whether the solver is waiting for other ranks
   * @param stop whether there has been a SIGTERM
   */
  record Heartbeat(long progress, boolean waiting, boolean stop) implements ControlMessage {}

  /** From a rank: its program has ended. To a rank: the job has, so exit. */
  record End(ExitStatus status) implements ControlMessage {}

  /** From a rank: the end of the job has arrived. */
  record Acknowledge() implements ControlMessage {}

  /** Never sent: stands for the end of the connection. */
  record Closed() implements ControlMessage {}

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
      case Heartbeat(long progress, boolean waiting, boolean stop) -> {
        out.writeByte('B');
        out.writeLong(progress);
        out.writeBoolean(waiting);
        out.writeBoolean(stop);
      }
      case End(ExitStatus status) -> {
        out.writeByte('E');
        out.writeUTF(status.cause().name());
        out.writeInt(status.exitCode());
        out.writeInt(status.rank());
        out.writeUTF(clipped(status.message()));
        out.writeUTF(clipped(status.trace()));
      }
      case Acknowledge _ -> out.writeByte('Y');
      case Closed _ -> throw new IllegalArgumentException("not for sending");
    }
  }

  static ControlMessage read(DataInput in) throws IOException {
    int kind = in.readByte();
    return switch (kind) {
      case 'G' -> new Go();
      case 'P' -> new Ports(in.readInt(), in.readInt());
      case 'T' -> new Peers(in.readUTF());
      case 'B' -> new Heartbeat(in.readLong(), in.readBoolean(), in.readBoolean());
      case 'E' ->
          new End(
              new ExitStatus(
                  ExitStatus.Cause.valueOf(in.readUTF()),
                  in.readInt(),
                  in.readInt(),
                  in.readUTF(),
                  in.readUTF()));
      case 'Y' -> new Acknowledge();
      default -> throw new ProtocolException("unknown message " + kind);
    };
  }

  /** writeUTF takes 65,535 bytes, at up to three for a character. */
  private static String clipped(String text) {
    return text.substring(0, Math.min(text.length(), 20_000));
  }
}

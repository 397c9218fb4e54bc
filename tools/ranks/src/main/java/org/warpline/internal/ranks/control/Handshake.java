package org.warpline.internal.ranks.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.security.MessageDigest;

/**
 * The first message on each of a connection's two sockets.
 *
 * @param process names the client's process and host in messages
 */
record Handshake(RankId id, boolean lifeline, String process) {
  private static final int CONNECT_TIMEOUT_MILLIS = 3_000;
  private static final int ANSWER_TIMEOUT_MILLIS = 30_000;
  private static final int ACCEPTED = 0x57504c31;

  /** Returns once the coordinator has accepted the socket. */
  void connect(Socket socket, InetAddress address, CoordinatorAddress coordinator)
      throws IOException {
    socket.connect(new InetSocketAddress(address, coordinator.port()), CONNECT_TIMEOUT_MILLIS);
    socket.setSoTimeout(ANSWER_TIMEOUT_MILLIS);
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    out.write(coordinator.secret().getBytes(US_ASCII));
    out.writeInt(id.rank());
    out.writeInt(id.size());
    out.writeUTF(id.transport());
    out.writeBoolean(lifeline);
    out.writeUTF(process);
    out.flush();
    if (new DataInputStream(socket.getInputStream()).readInt() != ACCEPTED) {
      throw new ProtocolException("another program answers there");
    }
  }

  /** Reads a client's handshake, and fails unless it starts with the secret. */
  static Handshake read(Socket socket, String secret) throws IOException {
    socket.setSoTimeout(ANSWER_TIMEOUT_MILLIS);
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] expected = secret.getBytes(US_ASCII);
    if (!MessageDigest.isEqual(expected, in.readNBytes(expected.length))) {
      throw new ProtocolException("not a rank of this job");
    }
    return new Handshake(
        new RankId(in.readInt(), in.readInt(), in.readUTF()), in.readBoolean(), in.readUTF());
  }

  static void accept(Socket socket) throws IOException {
    new DataOutputStream(socket.getOutputStream()).writeInt(ACCEPTED);
  }
}

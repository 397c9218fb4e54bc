package org.warpline.internal.ranks.control;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.security.MessageDigest;

/**
 * The first words on each of a line's two connections.
 *
 * @param process names the caller's process and host in messages
 */
record Handshake(Seat seat, boolean lifeline, String process) {
  private static final int CONNECT_TIMEOUT_MILLIS = 3_000;
  private static final int ANSWER_TIMEOUT_MILLIS = 30_000;
  private static final int WELCOME = 0x57504c31;

  /** Calls the coordinator and returns once it has let this connection in. */
  Socket dial(InetAddress address, Invitation invitation) throws IOException {
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(new InetSocketAddress(address, invitation.port()), CONNECT_TIMEOUT_MILLIS);
      socket.setSoTimeout(ANSWER_TIMEOUT_MILLIS);
      ByteArrayOutputStream greeting = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(greeting);
      out.write(invitation.secret().getBytes(US_ASCII));
      out.writeInt(seat.rank());
      out.writeInt(seat.size());
      out.writeBoolean(lifeline);
      out.writeUTF(process);
      greeting.writeTo(socket.getOutputStream());
      if (new DataInputStream(socket.getInputStream()).readInt() != WELCOME) {
        throw new ProtocolException("another program answers there");
      }
      return socket;
    } catch (IOException refused) {
      Line.closeQuietly(socket);
      throw refused;
    }
  }

  /** Reads a caller's greeting, and fails unless it starts with the secret. */
  static Handshake read(Socket socket, String secret) throws IOException {
    socket.setSoTimeout(ANSWER_TIMEOUT_MILLIS);
    DataInputStream in = new DataInputStream(socket.getInputStream());
    byte[] expected = secret.getBytes(US_ASCII);
    if (!MessageDigest.isEqual(expected, in.readNBytes(expected.length))) {
      throw new ProtocolException("not a rank of this job");
    }
    return new Handshake(new Seat(in.readInt(), in.readInt()), in.readBoolean(), in.readUTF());
  }

  static void welcome(Socket socket) throws IOException {
    new DataOutputStream(socket.getOutputStream()).writeInt(WELCOME);
  }
}

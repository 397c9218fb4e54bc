package org.warpline.internal.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A host with a network of its own, since MPJ Express listens on every interface that it sees. It
 * shares files and process ids with the test.
 */
public final class NetworkNamespace implements AutoCloseable {
  private static final String CABLE = "cable";

  /**
   * The namespace lives as long as this process, which gives up by itself if the test is killed.
   */
  private final @Nullable Running holder;

  private NetworkNamespace(@Nullable Running holder) {
    this.holder = holder;
  }

  /** A new namespace, or the test's own where none can be made. */
  public static NetworkNamespace ifPossible() {
    return canBeMade() ? create() : new NetworkNamespace(null);
  }

  public static NetworkNamespace create() {
    Require.that(canBeMade(), "the right to make a network namespace, and iproute2");
    Running holder = Program.of("unshare", "--net", "sleep", "1h").start();
    NetworkNamespace host = new NetworkNamespace(holder);
    holder.awaitUntil("a namespace", () -> !namespaceOf(host.pid()).equals(namespaceOf("self")));
    host.ip("link", "set", "lo", "up");
    // With 127.0.0.1 alone the C library resolves no name for SLURM.
    host.ip("address", "add", "127.0.0.2/8", "dev", "lo");
    return host;
  }

  /** A program that runs on this host, under the process id of the one that is started. */
  public Program program(Object... command) {
    return Program.of(prefix()).with(command);
  }

  /** Joins two hosts by a cable, with an address from the range for benchmarks at each end. */
  public void connect(NetworkNamespace other) {
    ip("link", "add", CABLE, "type", "veth", "peer", "name", CABLE, "netns", other.pid());
    plugIn("198.18.0.1/30");
    other.plugIn("198.18.0.2/30");
  }

  /** From now on the other host hears nothing from this one, not even a refusal. */
  public void pullCable() {
    ip("link", "set", CABLE, "down");
  }

  @Override
  public void close() {
    if (holder != null) {
      holder.close();
    }
  }

  private void plugIn(String address) {
    ip("address", "add", address, "dev", CABLE);
    ip("link", "set", CABLE, "up");
  }

  private void ip(Object... arguments) {
    Require.that(holder != null, "a network namespace");
    program(Require.tool("ip")).with(arguments).succeed();
  }

  private List<String> prefix() {
    return holder == null ? List.of() : List.of("nsenter", "--net", "--target", pid(), "--");
  }

  private String pid() {
    return holder == null ? "self" : Long.toString(holder.process().pid());
  }

  private static boolean canBeMade() {
    String probe = "PATH=$PATH:/usr/sbin:/sbin; unshare --net ip link && command -v nsenter";
    return Program.of("sh", "-c", probe).run().exitCode() == 0;
  }

  private static Path namespaceOf(String pid) {
    try {
      return Files.readSymbolicLink(Path.of("/proc", pid, "ns", "net"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

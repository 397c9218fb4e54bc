package org.warpline.internal.numerics.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.Communicator.Pending;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Window.Run;

/**
 * Gives every rank its window of a distributed array, in one message per pair of ranks that share
 * any of it. FFT transposes, ghost layers and changes of grid are all of this kind.
 */
public final class Redistribution {
  /** Rows of one plane. */
  private record Strip(
      int from, int fromStep, int to, int toStep, int length, int rows, int plane) {
    void copy(float[] source, float[] target) {
      for (int row = 0; row < rows; row++) {
        System.arraycopy(source, from + row * fromStep, target, to + row * toStep, length);
      }
    }
  }

  /** Rows of this many floats travel from array to array, without a stop in a buffer. */
  private static final int LONG_ROW = 1024;

  private record Segment(int peer, int offset, int length) {}

  /** One direction of this rank's traffic. */
  private static final class Direction {
    /** Long rows, by their place in the source or the target. */
    final List<Segment> rows = new ArrayList<>();

    /** Short rows, end to end in a buffer, with one segment for a peer. */
    final List<Segment> packed = new ArrayList<>();

    final List<Strip> copies = new ArrayList<>();

    /** Sender and receiver derive the same strips, and so the same segments. */
    void add(int peer, List<Strip> strips, boolean sending) {
      int start = bufferLength();
      int at = start;
      for (Strip s : strips) {
        if (s.length >= LONG_ROW) {
          for (int row = 0; row < s.rows; row++) {
            int offset = sending ? s.from + row * s.fromStep : s.to + row * s.toStep;
            rows.add(new Segment(peer, offset, s.length));
          }
        } else {
          copies.add(
              sending
                  ? new Strip(s.from, s.fromStep, at, s.length, s.length, s.rows, s.plane)
                  : new Strip(at, s.length, s.to, s.toStep, s.length, s.rows, s.plane));
          at += s.length * s.rows;
        }
      }
      if (at > start) {
        packed.add(new Segment(peer, start, at - start));
      }
    }

    int bufferLength() {
      return packed.isEmpty() ? 0 : packed.getLast().offset + packed.getLast().length;
    }

    List<Message> messages(float[] array, float[] buffer) {
      List<Message> messages = new ArrayList<>(rows.size() + packed.size());
      for (Segment row : rows) {
        messages.add(new Message(row.peer, array, row.offset, row.length));
      }
      for (Segment segment : packed) {
        messages.add(new Message(segment.peer, buffer, segment.offset, segment.length));
      }
      return messages;
    }
  }

  private final Machine machine;
  private final Meter meter;
  private final boolean newMessages;
  private final Direction outgoing = new Direction();
  private final Direction incoming = new Direction();
  private final List<List<Strip>> packing;
  private final List<List<Strip>> keeping;
  private final List<List<Strip>> unpacking;

  /** From what each rank holds to what each rank wants. */
  public Redistribution(
      Machine machine, Machine.Work work, IntFunction<Region> held, IntFunction<Window> wanted) {
    this(machine, work, held, wanted, true);
  }

  private Redistribution(
      Machine machine,
      Machine.Work work,
      IntFunction<Region> held,
      IntFunction<Window> wanted,
      boolean newMessages) {
    this.machine = machine;
    this.newMessages = newMessages;
    meter = machine.meter(work);
    int self = machine.ranks().rank();
    Region own = held.apply(self);
    Window window = wanted.apply(self);

    for (int peer = 0; peer < machine.ranks().size(); peer++) {
      if (peer != self) {
        outgoing.add(peer, strips(own, wanted.apply(peer)), true);
        incoming.add(peer, strips(held.apply(peer), window), false);
      }
    }
    packing = byPlane(outgoing.copies);
    keeping = byPlane(strips(own, window));
    unpacking = byPlane(incoming.copies);
  }

  /** One chunk of a transpose. Of all its chunks, one counts the messages. */
  static Redistribution ofChunk(
      Machine machine, IntFunction<Region> from, IntFunction<Region> to, boolean counted) {
    return new Redistribution(
        machine, Machine.Work.FFT, from, rank -> Window.of(to.apply(rank)), counted);
  }

  /**
   * Whether transposes may pack a whole field into buffers. Thick slabs pack a small chunk at most.
   */
  public static boolean buffersTransposes(Pencils pencils) {
    Shape shape = pencils.shape();
    int ofModes = (shape.ny() / 2 + 1) * (shape.nx() / pencils.alongZ());
    int shortestRow = Math.min(ofModes, shape.nx() * (shape.ny() / pencils.alongZ()));
    return pencils.alongX() > 1 || (pencils.alongZ() > 1 && shortestRow < LONG_ROW);
  }

  /** Fills the window in {@code target}, which must not be {@code source}. All ranks call it. */
  public void run(float[] source, float[] target) {
    float[] outbox = machine.outbox(outgoing.bufferLength());
    float[] inbox = machine.inbox(incoming.bufferLength());
    copy(packing, source, outbox);
    meter.exchange(
        machine.ranks(), outgoing.messages(source, outbox), incoming.messages(target, inbox));
    copyOwn(source, target);
    copy(unpacking, inbox, target);
  }

  /**
   * The part of {@link #run} that involves other ranks. Several may be pending only if the
   * transport overlaps, and then {@code target} is not written before the finish.
   */
  Pending start(float[] source, float[] target) {
    float[] outbox = machine.outbox(outgoing.bufferLength());
    float[] inbox = machine.inbox(incoming.bufferLength());
    copy(packing, source, outbox);
    Pending transfer =
        meter.start(
            machine.ranks(),
            outgoing.messages(source, outbox),
            incoming.messages(target, inbox),
            newMessages);
    return () -> {
      transfer.finish();
      copy(unpacking, inbox, target);
    };
  }

  /** The rest of it. */
  void copyOwn(float[] source, float[] target) {
    copy(keeping, source, target);
  }

  private void copy(List<List<Strip>> planes, float[] source, float[] target) {
    machine
        .workers()
        .forEach(
            planes.size(),
            (_, plane) -> {
              for (Strip strip : planes.get(plane)) {
                strip.copy(source, target);
              }
            });
  }

  private static List<Strip> strips(Region held, Window window) {
    List<Strip> strips = new ArrayList<>();
    Shape array = window.array();
    for (Run z : within(window.z(), held.z0(), held.nz())) {
      for (Run y : within(window.y(), held.y0(), held.ny())) {
        for (Run x : within(window.x(), held.x0(), held.nx())) {
          for (int k = 0; k < z.length(); k++) {
            int from = ((z.source() + k) * held.ny() + y.source()) * held.nx() + x.source();
            int to = ((z.target() + k) * array.ny() + y.target()) * array.nx() + x.target();
            int plane = z.target() + k;
            strips.add(
                x.length() == held.nx() && x.length() == array.nx()
                    ? new Strip(from, 0, to, 0, x.length() * y.length(), 1, plane)
                    : new Strip(from, held.nx(), to, array.nx(), x.length(), y.length(), plane));
          }
        }
      }
    }
    return strips;
  }

  private static List<Run> within(List<Run> runs, int start, int size) {
    List<Run> parts = new ArrayList<>();
    for (Run run : runs) {
      Run part = run.within(start, size);
      if (part.length() > 0) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** One thread copies all strips of a plane, while that plane is in its cache. */
  private static List<List<Strip>> byPlane(List<Strip> strips) {
    Map<Integer, List<Strip>> planes = new TreeMap<>();
    for (Strip strip : strips) {
      planes.computeIfAbsent(strip.plane, _ -> new ArrayList<>()).add(strip);
    }
    return List.copyOf(planes.values());
  }
}

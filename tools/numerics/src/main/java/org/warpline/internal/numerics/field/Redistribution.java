package org.warpline.internal.numerics.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.warpline.internal.numerics.Communicator.Message;
import org.warpline.internal.numerics.Region;
import org.warpline.internal.numerics.Shape;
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

  private record Parcel(int peer, int offset, int length) {}

  private final Machine machine;
  private final Meter meter;
  private final List<Parcel> outgoing = new ArrayList<>();
  private final List<Parcel> incoming = new ArrayList<>();
  private final List<List<Strip>> packing;
  private final List<List<Strip>> keeping;
  private final List<List<Strip>> unpacking;

  /** From what each rank holds to what each rank wants. */
  public Redistribution(
      Machine machine, Machine.Work work, IntFunction<Region> held, IntFunction<Window> wanted) {
    this.machine = machine;
    meter = machine.meter(work);
    int self = machine.ranks().rank();
    Region own = held.apply(self);
    Window window = wanted.apply(self);
    List<Strip> pack = new ArrayList<>();
    List<Strip> unpack = new ArrayList<>();
    for (int peer = 0; peer < machine.ranks().size(); peer++) {
      if (peer != self) {
        planParcel(peer, strips(own, wanted.apply(peer)), true, outgoing, pack);
        planParcel(peer, strips(held.apply(peer), window), false, incoming, unpack);
      }
    }
    packing = byPlane(pack);
    keeping = byPlane(strips(own, window));
    unpacking = byPlane(unpack);
  }

  /** From one partition of an array to another. */
  public static Redistribution transpose(
      Machine machine, IntFunction<Region> from, IntFunction<Region> to) {
    return new Redistribution(machine, Machine.Work.FFT, from, rank -> Window.of(to.apply(rank)));
  }

  /** Fills the window in {@code target}, which must not be {@code source}. All ranks call it. */
  public void run(float[] source, float[] target) {
    float[] outbox = machine.outbox(end(outgoing));
    float[] inbox = machine.inbox(end(incoming));
    copy(packing, source, outbox);
    meter.exchange(machine.ranks(), messages(outgoing, outbox), messages(incoming, inbox));
    copy(keeping, source, target);
    copy(unpacking, inbox, target);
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

  private static List<Message> messages(List<Parcel> parcels, float[] buffer) {
    List<Message> messages = new ArrayList<>();
    for (Parcel parcel : parcels) {
      messages.add(new Message(parcel.peer, buffer, parcel.offset, parcel.length));
    }
    return messages;
  }

  private static int end(List<Parcel> parcels) {
    return parcels.isEmpty() ? 0 : parcels.getLast().offset + parcels.getLast().length;
  }

  /** Lays the strips end to end in a buffer, in an order that sender and receiver both derive. */
  private static void planParcel(
      int peer, List<Strip> strips, boolean sending, List<Parcel> parcels, List<Strip> copies) {
    int start = end(parcels);
    int at = start;
    for (Strip s : strips) {
      copies.add(
          sending
              ? new Strip(s.from, s.fromStep, at, s.length, s.length, s.rows, s.plane)
              : new Strip(at, s.length, s.to, s.toStep, s.length, s.rows, s.plane));
      at += s.length * s.rows;
    }
    if (at > start) {
      parcels.add(new Parcel(peer, start, at - start));
    }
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

package org.warpline.internal.solver.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Split;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Pooled;
import org.warpline.internal.numerics.field.Redistribution;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.field.Window;

/**
 * Moves distributed fields to and from a volume. Pencils interleave within a file's pages, which a
 * shared file system makes slow or wrong. So each rank reads and writes a run of whole slabs, one
 * in each round, and the network does the rest.
 */
public final class PencilFiles {
  private static final Region NOTHING = new Region(0, 0, 0, 0, 0, 0);

  private final Machine machine;
  private final List<Region> slabs;
  private final Split runs;

  private PencilFiles(Machine machine, VolumeHeader header) {
    this.machine = machine;
    slabs = ArrowVolume.slabs(header);
    runs = new Split(slabs.size(), Math.min(slabs.size(), machine.ranks().size()));
  }

  /** Every component. All ranks call it. */
  public static List<Field> read(VolumeSource source, Domain domain) {
    List<Field> fields = new ArrayList<>();
    for (int component = 0; component < source.header().components(); component++) {
      fields.add(new Field(domain));
    }
    read(source, domain.pencils()::points, fields);
    return fields;
  }

  /** Fills one array with each component; {@code parts} says which rank has what of them. */
  public static void read(
      VolumeSource source, IntFunction<Region> parts, List<? extends Pooled> into) {
    Machine machine = into.getFirst().domain().machine();
    if (machine.ranks().size() > 1) {
      new PencilFiles(machine, source.header()).readSlabs(source, parts, into);
      return;
    }
    for (int component = 0; component < into.size(); component++) {
      source.read(component, parts.apply(0), into.get(component).values());
    }
  }

  /** Writes fields as the components of a new volume. All ranks call it. */
  public static void write(
      VolumeStore store,
      String name,
      VolumeHeader header,
      IntFunction<Region> parts,
      List<Pooled> components) {
    Machine machine = components.getFirst().domain().machine();
    Communicator ranks = machine.ranks();
    if (ranks.rank() == 0) {
      store.create(name, header);
    }
    ranks.barrier();
    new PencilFiles(machine, header).writeSlabs(store, name, parts, components);
    ranks.barrier();
  }

  public static void write(VolumeStore store, String name, VolumeHeader header, VectorField field) {
    write(
        store,
        name,
        header,
        field.x().domain().pencils()::points,
        List.of(field.x(), field.y(), field.z()));
  }

  private void readSlabs(
      VolumeSource source, IntFunction<Region> parts, List<? extends Pooled> into) {
    float[] values = newSlab();
    for (int round = 0; round < rounds(); round++) {
      IntFunction<Region> held = slabsOf(round);
      Region own = held.apply(machine.ranks().rank());
      Redistribution toParts = redistribution(held, parts);
      for (int component = 0; component < into.size(); component++) {
        if (own.voxels() > 0) {
          source.read(component, own, values);
        }
        toParts.run(values, into.get(component).values());
      }
    }
  }

  private void writeSlabs(
      VolumeStore store, String name, IntFunction<Region> parts, List<Pooled> components) {
    int rank = machine.ranks().rank();
    List<float[]> values = Stream.generate(this::newSlab).limit(components.size()).toList();
    try (VolumeSink sink = rank < runs.parts() ? store.sink(name) : null) {
      for (int round = 0; round < rounds(); round++) {
        IntFunction<Region> wanted = slabsOf(round);
        Redistribution toSlabs = redistribution(parts, wanted);
        for (int component = 0; component < components.size(); component++) {
          toSlabs.run(components.get(component).values(), values.get(component));
        }
        if (sink != null && wanted.apply(rank).voxels() > 0) {
          sink.write(wanted.apply(rank), values);
        }
      }
    }
  }

  private int rounds() {
    return Math.ceilDiv(runs.length(), runs.parts());
  }

  private IntFunction<Region> slabsOf(int round) {
    return rank ->
        rank < runs.parts() && round < runs.size(rank)
            ? slabs.get(runs.start(rank) + round)
            : NOTHING;
  }

  private float[] newSlab() {
    return new float[slabs.getFirst().voxels()];
  }

  private Redistribution redistribution(IntFunction<Region> from, IntFunction<Region> to) {
    return new Redistribution(machine, Machine.Work.FILES, from, rank -> Window.of(to.apply(rank)));
  }
}

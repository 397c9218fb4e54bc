package org.warpline.internal.solver.grid;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.Region;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.VolumeStore;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Pooled;
import org.warpline.internal.numerics.field.VectorField;

/** Moves a rank's part of a field to and from a volume. No rank touches another's part. */
public final class PencilFiles {
  private PencilFiles() {}

  /** Every component. */
  public static List<Field> read(VolumeSource source, Domain domain) {
    List<Field> fields = new ArrayList<>();
    for (int component = 0; component < source.header().components(); component++) {
      fields.add(new Field(domain));
      read(source, component, domain.region(), fields.getLast());
    }
    return fields;
  }

  public static void read(VolumeSource source, int component, Region region, Pooled into) {
    if (region.voxels() > 0) {
      source.read(component, region, into.values());
    }
  }

  /** Writes fields as the components of a new volume. All ranks call it. */
  public static void write(
      VolumeStore store, String name, VolumeHeader header, Region region, List<Pooled> components) {
    Domain domain = components.getFirst().domain();
    if (domain.ranks().rank() == 0) {
      store.create(name, header);
    }
    domain.ranks().barrier();
    if (region.voxels() > 0) {
      try (VolumeSink sink = store.sink(name)) {
        domain
            .workers()
            .forEach(
                components.size(), (_, i) -> sink.write(i, region, components.get(i).values()));
      }
    }
    domain.ranks().barrier();
  }

  public static void write(VolumeStore store, String name, VolumeHeader header, VectorField field) {
    write(
        store, name, header, field.x().domain().region(), List.of(field.x(), field.y(), field.z()));
  }
}

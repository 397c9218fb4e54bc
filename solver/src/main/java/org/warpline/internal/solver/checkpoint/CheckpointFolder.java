package org.warpline.internal.solver.checkpoint;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Failures;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Split;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Pooled;
import org.warpline.internal.numerics.fourier.Spectrum;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.PencilFiles;
import org.warpline.internal.solver.optimise.Journal;

/**
 * The files of a checkpoint: checkpoint.json, and the Arrow files of the generation that it names.
 * A new generation is written beside the old one, and counts once the JSON is renamed into place.
 */
final class CheckpointFolder {
  static final int FORMAT_VERSION = 1;

  private static final String INDEX = "checkpoint.json";
  private static final String NEXT_INDEX = "checkpoint.json.next";
  private static final String OURS = "checkpoint(\\.json(\\.next)?|-(start|state)-[0-9]+\\.arrow)";

  private final Path folder;
  private final ArrowStore store;

  /** The content of checkpoint.json. */
  record Index(
      int formatVersion,
      long generation,
      List<String> parts,
      JsonObject identity,
      Journal.Stored journal) {}

  CheckpointFolder(Path folder) {
    this.folder = folder;
    store = new ArrowStore(folder);
  }

  Path index() {
    return folder.resolve(INDEX);
  }

  void create() {
    try {
      Files.createDirectories(folder);
      Files.delete(Files.write(folder.resolve(NEXT_INDEX), new byte[0]));
    } catch (IOException e) {
      throw Failures.cannotWrite(folder, e);
    }
  }

  /** Fourier coefficients, exactly as the solver holds them. */
  void write(String part, long generation, List<VectorSpectrum> fields) {
    Domain domain = fields.getFirst().domain();
    List<Pooled> components = componentsOf(fields);
    Grid modes = new Grid(domain.pencils().modeShape(), Affine.IDENTITY);
    VolumeHeader header = new VolumeHeader(modes, components.size(), "spectrum", "", Map.of());
    PencilFiles.write(store, name(part, generation), header, domain.pencils()::modes, components);
    // Each rank for its own slabs: on Lustre, those stay in its node's memory after closing.
    Path file = store.path(name(part, generation));
    try {
      force(file);
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
    domain.ranks().barrier();
  }

  List<VectorSpectrum> read(String part, long generation, Domain domain) {
    List<VectorSpectrum> fields = new ArrayList<>();
    try (VolumeSource source = store.source(name(part, generation))) {
      if (!source.grid().shape().equals(domain.pencils().modeShape())) {
        throw Failure.badFile(index(), "names a velocity on another grid. Delete the checkpoint.");
      }
      for (int first = 0; first < source.header().components(); first += 3) {
        fields.add(VectorSpectrum.of(_ -> new Spectrum(domain)));
      }
      PencilFiles.read(source, domain.pencils()::modes, componentsOf(fields));
    }
    return fields;
  }

  private static List<Pooled> componentsOf(List<VectorSpectrum> fields) {
    return fields.stream()
        .flatMap(field -> Stream.<Pooled>of(field.x(), field.y(), field.z()))
        .toList();
  }

  /** Throws a failure if a part is missing or cut off, or this rank's planes of it are damaged. */
  void check(String part, long generation, Communicator ranks) {
    try (ArrowVolume volume = ArrowVolume.open(store.path(name(part, generation)))) {
      Split planes = new Split(volume.grid().shape().nz(), ranks.size());
      for (int z = planes.start(ranks.rank()); z < planes.start(ranks.rank() + 1); z++) {
        for (int component = 0; component < volume.header().components(); component++) {
          volume.verify(component, z);
        }
      }
    }
  }

  private static void force(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(false);
    }
  }

  /** Makes a generation the checkpoint, and deletes the others. One process calls it. */
  void commit(Index index) {
    long generation = index.generation();
    Json.write(folder.resolve(NEXT_INDEX), index);
    try {
      force(folder.resolve(NEXT_INDEX));
      Files.move(folder.resolve(NEXT_INDEX), index(), StandardCopyOption.ATOMIC_MOVE);
      for (String name : Folders.names(folder)) {
        if (name.matches(OURS) && !name.equals(INDEX) && !isOf(generation, name)) {
          Files.delete(folder.resolve(name));
        }
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(index(), e);
    }
  }

  /** Deletes a checkpoint's files, and the folder if nothing else is in it. */
  static void clear(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        return;
      }
      Files.deleteIfExists(folder.resolve(INDEX));
      for (String name : Folders.names(folder)) {
        if (name.matches(OURS)) {
          Files.delete(folder.resolve(name));
        }
      }
      if (Folders.names(folder).isEmpty() && !Files.isSymbolicLink(folder)) {
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(folder, e);
    }
  }

  private static boolean isOf(long generation, String name) {
    return name.matches(OURS) && name.endsWith("-" + generation + ".arrow");
  }

  private static String name(String part, long generation) {
    return "checkpoint-" + part + "-" + generation;
  }
}

package org.warpline.internal.formats.itk;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * ITK's transforms in HDF5, as ANTs, fMRIPrep and TemplateFlow write them: the groups
 * /TransformGroup/0, 1 and so on, each with a type and two lists of parameters, in LPS.
 */
public final class ItkHdf5 {
  private static final int MAX_SMALL_PARAMETERS = 64;

  /** ITK's own chunks hold 2^20 values. */
  private static final int MAX_CHUNK_VALUES = 1 << 24;

  private static final int VALUES_PER_READ = 1 << 20;
  private static final int FIELD_FIXED_PARAMETERS = 18;

  private final Path file;
  private final Group transforms;

  private ItkHdf5(Path file, HdfFile hdf) {
    this.file = file;
    this.transforms = child(hdf, Group.class, "TransformGroup");
  }

  /** The links in the order in which a fixed point passes through them. */
  public static List<Link> read(Path file) {
    return with(file, ItkHdf5::links);
  }

  private static <T> T with(Path file, Function<ItkHdf5, T> reader) {
    try (HdfFile hdf = new HdfFile(file)) {
      return reader.apply(new ItkHdf5(file, hdf));
    } catch (Failure failure) {
      throw failure;
    } catch (RuntimeException | LinkageError | StackOverflowError | OutOfMemoryError e) {
      // The library trusts the sizes and addresses in a file, so damage can end in any of these.
      throw new Failure(
          Failure.BAD_INPUT,
          file + ": its HDF5 is cut off, damaged, or compressed with another filter than gzip",
          e);
    }
  }

  private List<Link> links() {
    int count = transforms.getChildren().size();
    if (count > Limits.COMPONENTS) {
      throw Failure.badFile(file, "holds more than " + Limits.COMPONENTS + " transforms");
    }
    boolean isComposite = type(0).startsWith("CompositeTransform");
    List<Link> members =
        IntStream.range(isComposite ? 1 : 0, count).mapToObj(this::member).toList();
    if (members.isEmpty()) {
      throw Failure.badFile(file, "holds a composite transform without members");
    }
    if (isComposite || count == 1) {
      return members.reversed();
    }
    List<Affine> perVolume = new ArrayList<>();
    for (Link member : members) {
      if (!(member instanceof Link.Affines affines)) {
        throw Failure.badFile(file, "lists several transforms, not all affine, and no composite");
      }
      perVolume.addAll(affines.maps());
    }
    return List.of(Link.Affines.of(perVolume));
  }

  private Link member(int index) {
    String type = type(index);
    Dataset parameters = dataset(index, "Parameters");
    double[] fixed = small(dataset(index, "FixedParameters"));
    if (!type.matches("\\w*DisplacementFieldTransform_(float|double)_3_3")) {
      // Its kind is refused before its parameters are missed.
      double[] values =
          parameters.getSize() > MAX_SMALL_PARAMETERS ? new double[0] : small(parameters);
      Affine lps = new LinearTransform(type, values, fixed).toAffine(file);
      return Link.Affines.of(List.of(ItkAffine.inRas(file, lps)));
    }
    Grid grid = grid(fixed);
    if (parameters.getSize() != 3 * grid.shape().voxels()) {
      throw Failure.badFile(
          file, "its field of " + grid.shape() + " voxels has " + parameters.getSize() + " values");
    }
    // Deflate packs 1032 to 1 at best.
    if (parameters.getSize() / 1032 > file.toFile().length()) {
      throw Failure.badFile(file, "is too short for its field of " + grid.shape() + " voxels");
    }
    return new Link.Displacements(
        file, grid, null, true, (scratch, _) -> load(index, grid, scratch));
  }

  /** From the size, origin, spacing and direction, the last row by row. */
  private Grid grid(double[] fixed) {
    if (fixed.length != FIELD_FIXED_PARAMETERS) {
      throw Failure.badFile(
          file, "its field has " + fixed.length + " FixedParameters instead of 18");
    }
    Shape shape = Limits.checkedShape(file, (long) fixed[0], (long) fixed[1], (long) fixed[2], 3);
    double[] rows = new double[12];
    Arrays.setAll(
        rows, i -> i % 4 == 3 ? fixed[3 + i / 4] : fixed[9 + i / 4 * 3 + i % 4] * fixed[6 + i % 4]);
    return Limits.checkedGrid(file, shape, ItkAffine.LPS_AND_RAS.after(new Affine(rows)));
  }

  private Volume load(int index, Grid grid, Scratch scratch) {
    Volume field =
        scratch.volume(new VolumeHeader(grid, 3, ImageHeader.RAS_VECTORS, "mm", Map.of()));
    return with(file, open -> open.fill(open.dataset(index, "Parameters"), field));
  }

  /** The file has the components of each voxel together. */
  private Volume fill(Dataset parameters, Volume field) {
    for (long start = 0; start < parameters.getSize(); ) {
      double[] values = piece(parameters, start);
      float[] run = new float[values.length / 3 + 1];
      for (int first = 0; first < Math.min(3, values.length); first++) {
        int component = (int) ((start + first) % 3);
        int count = 0;
        for (int i = first; i < values.length; i += 3) {
          run[count] = (float) (component < 2 ? 0 - values[i] : values[i]);
          if (!Float.isFinite(run[count++])) {
            throw Failure.badFile(file, "its field has values that are not finite");
          }
        }
        field.writeRun(component, (start + first) / 3, run, 0, count);
      }
      start += values.length;
    }
    return field;
  }

  private double[] small(Dataset numbers) {
    if (numbers.getSize() > MAX_SMALL_PARAMETERS) {
      throw Failure.badFile(file, "has too many FixedParameters for an ITK transform");
    }
    DoubleStream.Builder all = DoubleStream.builder();
    for (long start = 0; start < numbers.getSize(); ) {
      double[] values = piece(numbers, start);
      Arrays.stream(values).forEach(all);
      start += values.length;
    }
    return all.build().toArray();
  }

  /**
   * At least one value from {@code start} on: a chunk, so that a field is never whole in memory.
   */
  private double[] piece(Dataset numbers, long start) {
    int width = numbers.getDataType().getSize();
    boolean isReal = numbers.getJavaType() == float.class || numbers.getJavaType() == double.class;
    if (!isReal || numbers.getDimensions().length != 1 || width < Float.BYTES) {
      throw Failure.badFile(file, "its parameters are not a list of 32-bit or 64-bit floats");
    }
    int left = (int) (numbers.getSize() - start);
    if (numbers instanceof ChunkedDataset chunked) {
      int length = chunked.getChunkDimensions()[0];
      if (length < 1 || length > MAX_CHUNK_VALUES) {
        throw Failure.badFile(
            file, "has chunks of " + length + " values; the limit is " + MAX_CHUNK_VALUES);
      }
      ByteBuffer bytes = ByteBuffer.wrap(chunked.getDecompressedChunk(new int[] {(int) start}));
      bytes.order(((OrderedDataType) numbers.getDataType()).getByteOrder());
      double[] values = new double[Math.min(length, left)];
      Arrays.setAll(
          values, i -> width == Float.BYTES ? bytes.getFloat(4 * i) : bytes.getDouble(8 * i));
      return values;
    }
    Object read =
        numbers.getSize() <= VALUES_PER_READ
            ? numbers.getData()
            : numbers.getData(new long[] {start}, new int[] {Math.min(VALUES_PER_READ, left)});
    return read instanceof float[] floats
        ? IntStream.range(0, floats.length).mapToDouble(i -> floats[i]).toArray()
        : (double[]) read;
  }

  private String type(int index) {
    Dataset type = dataset(index, "Type");
    Object name = type.getSize() == 1 && type.getSizeInBytes() < 1024 ? type.getData() : "";
    return String.valueOf(name instanceof String[] names ? names[0] : name).strip();
  }

  /** ITK 4 spelt the names of the parameters without their first s. */
  private Dataset dataset(int index, String name) {
    Group group = child(transforms, Group.class, String.valueOf(index));
    boolean isMisspelt = group.getChildren().containsKey("Tranform" + name);
    return child(group, Dataset.class, (isMisspelt ? "Tranform" : "Transform") + name);
  }

  /** A link is none, since it may lead to another file. */
  private <T> T child(Group parent, Class<T> kind, String name) {
    Node node = parent.getChildren().get(name);
    if (!kind.isInstance(node)) {
      throw Failure.badFile(
          file,
          "is HDF5, but not an ITK transform: it lacks "
              + FileFailures.shown(parent.getPath())
              + name);
    }
    return kind.cast(node);
  }
}

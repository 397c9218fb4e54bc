package org.warpline.internal.numerics.fourier;

import static org.warpline.internal.numerics.kernel.Kernels.LANES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.numerics.field.Domain;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.field.Transpose;
import org.warpline.internal.numerics.field.Transpose.Cut;
import org.warpline.internal.numerics.kernel.Kernels;
import org.warpline.internal.numerics.kernel.LineFft;

/**
 * The real 3D FFT on pencils: along y, a transpose inside each row of ranks, along x, a transpose
 * inside each column, along z. Where a row is one rank, a plane takes both first passes in cache.
 */
public final class Fourier {
  private static final int TILES_PER_ITEM = 8;

  private final Domain domain;
  private final Shape shape;
  private final Workers workers;
  private final Region points;
  private final Region afterY;
  private final Region beforeX;
  private final Region modes;
  private final RealLines alongY;
  private final LineFft alongX;
  private final LineFft alongZ;
  private final Tile[] tiles;
  private final float[][] planes;
  private final @Nullable Transpose inRow;
  private final @Nullable Transpose inColumn;

  public Fourier(Domain domain) {
    this.domain = domain;
    Machine machine = domain.machine();
    Pencils pencils = domain.pencils();
    Kernels kernels = machine.kernels();
    int rank = machine.ranks().rank();
    shape = domain.shape();
    workers = domain.workers();
    points = domain.region();
    afterY = pencils.afterY(rank);
    beforeX = pencils.beforeX(rank);
    modes = pencils.modes(rank);
    alongY = new RealLines(kernels, shape.ny());
    alongX = kernels.lineFft(shape.nx());
    alongZ = kernels.lineFft(shape.nz());
    tiles = tilesFor(domain);
    planes = new float[workers.threads()][2 * area(afterY)];
    inRow =
        pencils.alongX() == 1
            ? null
            : new Transpose(
                machine, pencils.alongX(), pencils::beforeX, pencils::afterY, Cut.ALONG_COMPLEX_Z);
    inColumn =
        pencils.alongZ() == 1
            ? null
            : new Transpose(
                machine, pencils.alongZ(), pencils::modes, pencils::afterX, Cut.ALONG_COMPLEX_Z);
  }

  static Tile[] tilesFor(Domain domain) {
    Shape shape = domain.shape();
    int longest = Math.max(shape.nx(), Math.max(shape.ny(), shape.nz()));
    Tile[] tiles = new Tile[domain.workers().threads()];
    Arrays.setAll(tiles, _ -> new Tile(domain.machine().kernels(), longest));
    return tiles;
  }

  /** The Fourier coefficients of {@code factor} times a field: mode 0 is its mean. */
  public Spectrum forward(Field field, double factor) {
    Spectrum spectrum = new Spectrum(domain);
    float scale = (float) (factor / (double) shape.voxels());
    metered(() -> forward(field.values(), scale, spectrum.values()));
    return spectrum;
  }

  /** {@code factor} times the field that has these coefficients. */
  public Field inverse(Spectrum spectrum, double factor) {
    Field field = new Field(domain);
    metered(() -> inverse(spectrum.values(), (float) factor, field.values()));
    return field;
  }

  private void metered(Runnable transform) {
    domain.machine().count(Machine.Operation.FFTS);
    domain.machine().meter(Machine.Work.FFT).time(transform);
  }

  private void forward(float[] field, float scale, float[] out) {
    if (inRow == null) {
      produce(
          inColumn,
          (worker, z, values, at) -> {
            forwardY(tiles[worker], field, z, scale, planes[worker], 0);
            forwardX(tiles[worker], planes[worker], 0, values, at);
          },
          out);
    } else {
      float[] lines = domain.borrow();
      produce(inRow, (w, z, values, at) -> forwardY(tiles[w], field, z, scale, values, at), lines);
      produce(inColumn, (w, z, values, at) -> forwardX(tiles[w], lines, z, values, at), out);
      domain.giveBack(lines);
    }
    transformZ(out, out, false);
  }

  private void inverse(float[] spectrum, float scale, float[] out) {
    float[] spare = domain.borrow();
    if (inRow == null) {
      transformZ(spectrum, spare, true);
      consume(
          inColumn,
          spare,
          (worker, z, values, at) -> {
            inverseX(tiles[worker], values, at, planes[worker], 0);
            inverseY(tiles[worker], planes[worker], 0, scale, out, z);
          });
    } else {
      transformZ(spectrum, out, true);
      consume(inColumn, out, (w, z, values, at) -> inverseX(tiles[w], values, at, spare, z));
      consume(inRow, spare, (w, z, values, at) -> inverseY(tiles[w], values, at, scale, out, z));
    }
    domain.giveBack(spare);
  }

  /** Work on the pencil's complex plane {@code z}, which is plane {@code at} of the array. */
  @FunctionalInterface
  private interface PlaneTask {
    void run(int worker, int z, float[] values, int at);
  }

  private void produce(@Nullable Transpose transpose, PlaneTask task, float[] whole) {
    if (transpose == null) {
      forEachPlane(task, whole, afterY);
    } else {
      transpose.produce((values, chunk) -> forEachPlane(task, values, chunk), whole);
    }
  }

  private void consume(@Nullable Transpose transpose, float[] whole, PlaneTask task) {
    if (transpose == null) {
      forEachPlane(task, whole, afterY);
    } else {
      transpose.consume(whole, (values, chunk) -> forEachPlane(task, values, chunk));
    }
  }

  private void forEachPlane(PlaneTask task, float[] values, Region chunk) {
    int first = chunk.z0() / 2 - points.z0();
    workers.forEach(chunk.nz() / 2, (worker, at) -> task.run(worker, first + at, values, at));
  }

  private void forwardY(Tile tile, float[] from, int z, float scale, float[] to, int toZ) {
    int nx = points.nx();
    int part = area(afterY);
    for (int x = 0; x < nx; x += LANES) {
      int lines = Math.min(LANES, nx - x);
      tile.load(from, z * area(points) + x, nx, shape.ny(), lines);
      alongY.forward(tile, scale);
      tile.storeComplex(to, 2 * toZ * part + x, nx, part, afterY.ny(), lines);
    }
  }

  private void inverseY(Tile tile, float[] from, int fromZ, float scale, float[] to, int z) {
    int nx = points.nx();
    int part = area(afterY);
    for (int x = 0; x < nx; x += LANES) {
      int lines = Math.min(LANES, nx - x);
      tile.loadComplex(from, 2 * fromZ * part + x, nx, part, afterY.ny(), lines);
      alongY.inverse(tile, scale);
      tile.store(to, z * area(points) + x, nx, shape.ny(), lines);
    }
  }

  private void forwardX(Tile tile, float[] from, int fromZ, float[] to, int z) {
    int count = beforeX.ny();
    int part = area(beforeX);
    for (int ky = 0; ky < count; ky += LANES) {
      int lines = Math.min(LANES, count - ky);
      tile.loadComplexAcross(from, 2 * fromZ * part + ky * shape.nx(), part, shape.nx(), lines);
      tile.transform(alongX, false);
      tile.storeComplex(to, 2 * z * part + ky, count, part, shape.nx(), lines);
    }
  }

  private void inverseX(Tile tile, float[] from, int z, float[] to, int toZ) {
    int count = beforeX.ny();
    int part = area(beforeX);
    for (int ky = 0; ky < count; ky += LANES) {
      int lines = Math.min(LANES, count - ky);
      tile.loadComplex(from, 2 * z * part + ky, count, part, shape.nx(), lines);
      tile.transform(alongX, true);
      tile.storeComplexAcross(to, 2 * toZ * part + ky * shape.nx(), part, shape.nx(), lines);
    }
  }

  private void transformZ(float[] from, float[] to, boolean inverse) {
    int count = area(modes);
    int perItem = TILES_PER_ITEM * LANES;
    workers.forEach(
        Math.ceilDiv(count, perItem),
        (worker, item) -> {
          Tile tile = tiles[worker];
          int end = Math.min(count, (item + 1) * perItem);
          for (int at = item * perItem; at < end; at += LANES) {
            int lines = Math.min(LANES, end - at);
            tile.load(from, at, count, modes.nz(), lines);
            tile.transform(alongZ, inverse);
            tile.store(to, at, count, modes.nz(), lines);
          }
        });
  }

  private static int area(Region region) {
    return region.nx() * region.ny();
  }
}

package org.warpline.internal.postprocess.cohort.table;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.warpline.internal.core.Failures;
import org.warpline.internal.formats.table.Csv;
import org.warpline.internal.formats.table.LabelNames;

/** A tidy table as NAME.csv and NAME.arrow: each column takes its cell from the row. */
public final class Table<R> {
  private static final int ROWS_IN_A_BATCH = 65_536;

  private record Column<R>(String name, MinorType type, Function<R, ?> cell) {}

  private final String name;
  private final List<Column<R>> columns = new ArrayList<>();

  public Table(String name) {
    this.name = name;
  }

  public Table<R> text(String column, Function<R, String> cell) {
    return with(new Column<>(column, MinorType.VARCHAR, cell));
  }

  /** A Long, or NaN where it is missing. */
  public Table<R> whole(String column, Function<R, Number> cell) {
    return with(new Column<>(column, MinorType.BIGINT, cell));
  }

  /** NaN where it is missing. */
  public Table<R> real(String column, Function<R, Double> cell) {
    return with(new Column<>(column, MinorType.FLOAT8, cell));
  }

  public Table<R> truth(String column, Function<R, Boolean> cell) {
    return with(new Column<>(column, MinorType.BIT, cell));
  }

  public static List<String> fileNames(String name) {
    return List.of(name + ".csv", name + ".arrow");
  }

  /** No more than a batch of rows is in memory. */
  public void write(Path folder, Stream<R> rows) {
    Path file = folder.resolve(name + ".arrow");
    List<Field> fields =
        columns.stream().map(column -> Field.nullable(column.name, column.type.getType())).toList();
    try (Csv csv =
            new Csv(folder.resolve(name + ".csv"), columns.stream().map(Column::name).toList());
        BufferAllocator allocator = new RootAllocator();
        VectorSchemaRoot batch = VectorSchemaRoot.create(new Schema(fields), allocator);
        ArrowFileWriter arrow =
            new ArrowFileWriter(
                batch,
                null,
                FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE))) {
      arrow.start();
      Iterator<R> next = rows.iterator();
      do {
        batch.getFieldVectors().forEach(FieldVector::reset);
        int count = 0;
        for (; count < ROWS_IN_A_BATCH && next.hasNext(); count++) {
          R row = next.next();
          List<?> cells = columns.stream().map(column -> column.cell.apply(row)).toList();
          csv.add(cells);
          for (int i = 0; i < cells.size(); i++) {
            store(batch.getVector(i), count, cells.get(i));
          }
        }
        batch.setRowCount(count);
        arrow.writeBatch();
      } while (next.hasNext());
      arrow.end();
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  private Table<R> with(Column<R> column) {
    columns.add(column);
    return this;
  }

  private static void store(FieldVector vector, int row, Object cell) {
    switch (cell) {
      case Double real when !Double.isFinite(real) -> vector.setNull(row);
      case Double real -> ((Float8Vector) vector).setSafe(row, Csv.rounded(real).doubleValue());
      case Long whole -> ((BigIntVector) vector).setSafe(row, whole);
      case Boolean truth -> ((BitVector) vector).setSafe(row, truth ? 1 : 0);
      default ->
          ((VarCharVector) vector).setSafe(row, cell.toString().getBytes(StandardCharsets.UTF_8));
    }
  }

  /** A last column with the name of each row's label, if there are names at all. */
  public Table<R> names(LabelNames names, Function<R, String> cell) {
    return names.isEmpty() ? this : text("name", cell);
  }
}

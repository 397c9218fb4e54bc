package org.warpline.internal.postprocess.cohort.table;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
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

/** A tidy table, written row by row as NAME.csv and NAME.arrow. NaN is a missing number. */
public final class Table implements AutoCloseable {
  private static final int ROWS_IN_A_BATCH = 65_536;
  private static final MathContext DIGITS = new MathContext(7);

  /** The name and type of a column. */
  public record Column(String name, MinorType type) {
    public static Column text(String name) {
      return new Column(name, MinorType.VARCHAR);
    }

    public static Column whole(String name) {
      return new Column(name, MinorType.BIGINT);
    }

    public static Column real(String name) {
      return new Column(name, MinorType.FLOAT8);
    }

    public static Column truth(String name) {
      return new Column(name, MinorType.BIT);
    }
  }

  private final Path csvFile;
  private final Writer csv;
  private final BufferAllocator allocator = new RootAllocator();
  private final VectorSchemaRoot batch;
  private final ArrowFileWriter arrow;
  private int rows;

  public Table(Path folder, String name, List<Column> columns) {
    csvFile = folder.resolve(name + ".csv");
    List<Field> fields =
        columns.stream().map(column -> Field.nullable(column.name, column.type.getType())).toList();
    batch = VectorSchemaRoot.create(new Schema(fields), allocator);
    try {
      csv = Files.newBufferedWriter(csvFile, StandardCharsets.UTF_8);
      csv.write(Csv.row(columns.stream().map(Column::name).toList()));
      Path arrowFile = folder.resolve(name + ".arrow");
      arrow =
          new ArrowFileWriter(
              batch,
              null,
              FileChannel.open(arrowFile, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
      arrow.start();
    } catch (IOException e) {
      throw Failures.cannotWrite(csvFile, e);
    }
  }

  /** The files of a table. */
  public static List<String> fileNames(String name) {
    return List.of(name + ".csv", name + ".arrow");
  }

  /** Adds a row: a String, Number or Boolean for each column. */
  public void add(List<?> cells) {
    List<Object> written = new ArrayList<>();
    for (FieldVector vector : batch.getFieldVectors()) {
      written.add(store(vector, cells.get(written.size())));
    }
    try {
      csv.write(Csv.row(written));
      if (++rows == ROWS_IN_A_BATCH) {
        writeBatch();
      }
    } catch (IOException e) {
      throw Failures.cannotWrite(csvFile, e);
    }
  }

  /** Stores a cell in the batch, and returns it as the CSV gets it. */
  private Object store(FieldVector vector, Object cell) {
    if (cell instanceof Number number && !Double.isFinite(number.doubleValue())) {
      vector.setNull(rows);
      return "";
    }
    switch (vector) {
      case VarCharVector text ->
          text.setSafe(rows, cell.toString().getBytes(StandardCharsets.UTF_8));
      case BitVector truth -> truth.setSafe(rows, cell.equals(true) ? 1 : 0);
      case BigIntVector whole -> {
        whole.setSafe(rows, ((Number) cell).longValue());
        return whole.get(rows);
      }
      default -> {
        BigDecimal rounded = new BigDecimal(((Number) cell).doubleValue(), DIGITS);
        ((Float8Vector) vector).setSafe(rows, rounded.doubleValue());
        return rounded.stripTrailingZeros().toPlainString();
      }
    }
    return cell;
  }

  private void writeBatch() throws IOException {
    batch.setRowCount(rows);
    arrow.writeBatch();
    batch.getFieldVectors().forEach(FieldVector::reset);
    rows = 0;
  }

  @Override
  public void close() {
    try (allocator;
        batch;
        csv;
        arrow) {
      writeBatch();
      arrow.end();
    } catch (IOException e) {
      throw Failures.cannotWrite(csvFile, e);
    }
  }
}

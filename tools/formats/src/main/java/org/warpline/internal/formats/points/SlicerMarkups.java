package org.warpline.internal.formats.points;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.PlainText;

/** Slicer's .mrk.json. Only the numbers of each position change; all other text stays as it is. */
final class SlicerMarkups extends PointFile {
  private static final Pattern PATH = Pattern.compile("/markups/\\d+/(.*)");
  private static final Pattern POSITION = Pattern.compile("controlPoints/\\d+/position/\\d+");
  private static final Pattern STATUS = Pattern.compile("controlPoints/\\d+/positionStatus");

  /** Where a coordinate stands in the text. */
  private record Span(int start, int end, double value) {}

  private final String text;
  private final List<Span> spans = new ArrayList<>();
  private final List<Affine> toRas = new ArrayList<>();

  // Of the markup that is being read.
  private @Nullable Coordinates stated;
  private double unitMm = 1;

  SlicerMarkups(Path file, @Nullable Coordinates asked, Progress progress) {
    super(file);
    byte[] bytes = bytes();
    boolean isUtf8 =
        !PlainText.isUtf16(bytes)
            && new String(bytes, StandardCharsets.UTF_8).indexOf('\ufffd') < 0;
    text =
        isUtf8
            ? new String(bytes, StandardCharsets.UTF_8).replace("\ufeff", "")
            : PlainText.decode(bytes);
    try (JsonParser in = new JsonFactory().createParser(text.toCharArray())) {
      if (parse(in, asked, progress) == 0) {
        throw Failure.badFile(file, "is JSON without the \"markups\" of 3D Slicer");
      }
    } catch (IOException e) {
      String line =
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? " at line " + json.getLocation().getLineNr()
              : "";
      throw new Failure(Failure.BAD_INPUT, file + ": is not valid JSON" + line, e);
    }
    hold(spans.stream().mapToDouble(Span::value).toArray(), toRas::get);
  }

  /** Returns the number of markups. */
  private int parse(JsonParser in, @Nullable Coordinates asked, Progress progress)
      throws IOException {
    int markups = 0;
    int pointStart = 0;
    boolean unplaced = false;
    for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
      JsonStreamContext context = in.getParsingContext();
      String pointer = context.pathAsPointer().toString();
      Matcher path = PATH.matcher(pointer);
      String key = path.matches() ? path.group(1) : "";
      if (token == JsonToken.END_OBJECT && pointer.matches("/markups/\\d+")) {
        endMarkup(asked, progress);
        markups++;
      } else if (token == JsonToken.END_OBJECT && key.matches("controlPoints/\\d+")) {
        int found = spans.size() - pointStart;
        if (unplaced) {
          spans.subList(pointStart, spans.size()).clear();
        } else if (found != 3) {
          throw problem(in, "a control point has " + found + " coordinates instead of 3");
        }
        requireCount(spans.size() / 3);
        pointStart = spans.size();
        unplaced = false;
      } else if (token.isScalarValue()) {
        unplaced |= STATUS.matcher(key).matches() && in.getText().matches("undefined|missing");
        take(in, key);
      }
    }
    if (spans.size() != 3 * toRas.size() || pointStart != spans.size()) {
      throw Failure.badFile(file, "its markups are not a list of objects with controlPoints");
    }
    return markups;
  }

  private void take(JsonParser in, String key) throws IOException {
    String value = in.getText();
    if (POSITION.matcher(key).matches()) {
      if (!in.currentToken().isNumeric()) {
        throw problem(in, FileFailures.shown(value) + " is not a number");
      }
      int start = (int) in.currentTokenLocation().getCharOffset();
      spans.add(new Span(start, start + value.length(), in.getDoubleValue()));
    } else if (key.equals("coordinateSystem")) {
      if (!value.matches("(?i)LPS|RAS")) {
        throw problem(in, "the coordinateSystem is neither LPS nor RAS");
      }
      stated = Coordinates.valueOf(value.toUpperCase(Locale.ROOT));
    } else if (key.equals("coordinateUnits") || key.equals("coordinateUnits/0")) {
      unitMm =
          switch (value) {
            case "mm" -> 1;
            case "um" -> 1e-3;
            default -> throw problem(in, "the coordinateUnits are neither mm nor um");
          };
    } else if (key.equals("type") && value.matches("ROI|Plane")) {
      throw problem(
          in, "Slicer's " + value + " is not given by its points alone; save it as a point list");
    }
  }

  private void endMarkup(@Nullable Coordinates asked, Progress progress) {
    if (stated == null && asked == null) {
      progress.warn(
          file
              + ": a markup names no coordinateSystem, and is read as LPS, as Slicer does. Give --coordinates.");
    }
    Coordinates system =
        stated != null
            ? Coordinates.agreed(file, stated, asked)
            : Objects.requireNonNullElse(asked, Coordinates.LPS);
    Affine map = system.toRas(file, null).after(Affine.scaling(unitMm, unitMm, unitMm));
    toRas.addAll(Collections.nCopies(spans.size() / 3 - toRas.size(), map));
    stated = null;
    unitMm = 1;
  }

  private Failure problem(JsonParser in, String cause) {
    return Failure.badFile(file, "line " + in.currentTokenLocation().getLineNr() + ": " + cause);
  }

  @Override
  public void requireName(Path out) {
    if (!isNamed(out, "json")) {
      throw Failure.badFile(out, "markups keep their format. End it in .mrk.json.");
    }
  }

  @Override
  void write(double[] values, Path name, OutputStream out) throws IOException {
    StringBuilder changed = new StringBuilder();
    int done = 0;
    for (int i = 0; i < values.length; i++) {
      changed.append(text, done, spans.get(i).start()).append(text(values[i]));
      done = spans.get(i).end();
    }
    out.write((changed + text.substring(done)).getBytes(StandardCharsets.UTF_8));
  }
}

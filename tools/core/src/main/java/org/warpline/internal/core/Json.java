package org.warpline.internal.core;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as maps and lists, on Jackson's streaming core, which loads far fewer classes than its data
 * binding.
 *
 * <p>Written: maps in their own order, collections, arrays, numbers (NaN and infinities as null),
 * booleans, text, paths, and enums in lower case. Read: ordered maps, lists, Long, Double, Boolean
 * and String. A null member is left out of its map, and a null element becomes NaN.
 */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  /** The indented text, ending in a line break. */
  public static String text(Object value) {
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
      emit(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  public static void write(Path file, Object value) {
    try {
      Files.write(file, text(value).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw Failures.cannotWrite(file, e);
    }
  }

  /** The object that a file holds, in UTF-8, -16 or -32. */
  public static Map<String, Object> read(Path file) {
    try (JsonParser in = FACTORY.createParser(Files.newInputStream(file))) {
      return document(in);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new Failure(
          Failure.BAD_INPUT, file + ": not valid JSON" + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw Failures.cannotRead(file, e);
    }
  }

  /** The object that a text holds. */
  public static Map<String, Object> parse(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      return document(in);
    } catch (IOException e) {
      throw new IllegalArgumentException("not a JSON object: " + e.getMessage(), e);
    }
  }

  /** A copy of a member that is an object; empty if it is absent or something else. */
  public static Map<String, Object> object(Map<String, ?> parent, String key) {
    Map<String, Object> copy = new LinkedHashMap<>();
    if (parent.get(key) instanceof Map<?, ?> members) {
      members.forEach((name, value) -> copy.put(String.valueOf(name), value));
    }
    return copy;
  }

  /** A member that is a list; empty if it is absent or something else. */
  public static List<?> list(Map<String, ?> parent, String key) {
    return parent.get(key) instanceof List<?> elements ? elements : List.of();
  }

  /** A member that is a number; NaN if it is absent or something else. */
  public static double number(Map<String, ?> parent, String key) {
    return parent.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static void emit(@Nullable Object value, JsonGenerator out) throws IOException {
    switch (value) {
      case null -> out.writeNull();
      case Boolean truth -> out.writeBoolean(truth);
      case Number number when !Double.isFinite(number.doubleValue()) -> out.writeNull();
      case Number number -> out.writeNumber(number.toString());
      case CharSequence _, Path _ -> out.writeString(value.toString());
      case Enum<?> constant -> out.writeString(constant.name().toLowerCase(Locale.ROOT));
      case Map<?, ?> members -> {
        out.writeStartObject();
        for (Map.Entry<?, ?> member : members.entrySet()) {
          out.writeFieldName(String.valueOf(member.getKey()));
          emit(member.getValue(), out);
        }
        out.writeEndObject();
      }
      case Collection<?> elements -> emit(elements.toArray(), out);
      case Object array when array.getClass().isArray() -> {
        out.writeStartArray();
        for (int i = 0; i < Array.getLength(array); i++) {
          emit(Array.get(array, i), out);
        }
        out.writeEndArray();
      }
      default -> throw new IllegalArgumentException("no JSON form for " + value.getClass());
    }
  }

  private static Map<String, Object> document(JsonParser in) throws IOException {
    if (in.nextToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(in, "expected an object");
    }
    Map<String, Object> members = members(in);
    if (in.nextToken() != null) {
      throw new JsonParseException(in, "more text follows the object");
    }
    return members;
  }

  private static Map<String, Object> members(JsonParser in) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>();
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      if (in.nextToken() != JsonToken.VALUE_NULL) {
        members.put(name, value(in));
      }
    }
    return members;
  }

  private static Object value(JsonParser in) throws IOException {
    return switch (in.currentToken()) {
      case START_OBJECT -> members(in);
      case START_ARRAY -> {
        List<Object> elements = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          elements.add(value(in));
        }
        yield elements;
      }
      case VALUE_NUMBER_INT -> in.getLongValue();
      case VALUE_NUMBER_FLOAT -> in.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      case VALUE_NULL -> Double.NaN;
      default -> in.getText();
    };
  }
}

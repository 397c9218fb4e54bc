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
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Records as JSON, on Jackson's streaming core, which loads far fewer classes than its data
 * binding.
 *
 * <p>A record is an object whose keys are its components in snake case, in their order. A component
 * is a number, a boolean, text, a path, an enum (in lower case), a {@link Shape} or an {@link
 * Affine} (as a list), a record, a {@link JsonObject}, or a list, array or map of those. A
 * {@code @Nullable} one is left out while it is null. NaN and infinities are written as null, which
 * a real number reads as NaN. Unknown keys are ignored, and a missing one is an error that names
 * the file and the key.
 */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  /** The key of a component, where it is not the component's name in snake case. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface Key {
    String value();
  }

  /** The keys of this record stand among its parent's. If nullable, its first key decides. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface Inline {}

  /** This list or map is left out while it is empty, and is empty where it is missing. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  public @interface OmitEmpty {}

  private Json() {}

  /** The indented text, ending in a line break. */
  public static String text(Object value) {
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
      emit(JsonBinding.toTree(value), out);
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

  /** The record or {@link JsonObject} that a file holds, in UTF-8, -16 or -32. */
  public static <T> T read(Path file, Class<T> type) {
    return new JsonObject(members(file), file.toString(), "").as(type);
  }

  public static <T> T parse(String text, Class<T> type) {
    return new JsonObject(members(text), "JSON", "").as(type);
  }

  private static Map<String, ?> members(Path file) {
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

  private static Map<String, ?> members(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      return document(in);
    } catch (IOException e) {
      throw new IllegalArgumentException("not a JSON object: " + e.getMessage(), e);
    }
  }

  private static void emit(@Nullable Object value, JsonGenerator out) throws IOException {
    switch (value) {
      case null -> out.writeNull();
      case Boolean truth -> out.writeBoolean(truth);
      case Number number when !Double.isFinite(number.doubleValue()) -> out.writeNull();
      case Number number -> out.writeNumber(number.toString());
      case Map<?, ?> members -> {
        out.writeStartObject();
        for (Map.Entry<?, ?> member : members.entrySet()) {
          out.writeFieldName(String.valueOf(member.getKey()));
          emit(member.getValue(), out);
        }
        out.writeEndObject();
      }
      case List<?> elements -> {
        out.writeStartArray();
        for (Object element : elements) {
          emit(element, out);
        }
        out.writeEndArray();
      }
      default -> out.writeString(value.toString());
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
      in.nextToken();
      members.put(name, value(in));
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

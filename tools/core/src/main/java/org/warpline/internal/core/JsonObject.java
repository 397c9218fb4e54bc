package org.warpline.internal.core;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON object whose keys are not fixed: what a stage passes on without knowing it, and
 * documents of other programs. A missing key is an error here too.
 */
public final class JsonObject {
  public static final JsonObject EMPTY = new JsonObject(Map.of(), "JSON", "");

  /** Ordered maps, lists, numbers, booleans and text, with NaN for null. */
  private final Map<?, ?> members;

  private final String source;
  private final String place;

  /** Errors name {@code source}, and the keys that lead to {@code place} in it. */
  JsonObject(Map<?, ?> members, String source, String place) {
    this.members = members;
    this.source = source;
    this.place = place;
  }

  public static JsonObject read(Path file) {
    return Json.read(file, JsonObject.class);
  }

  public static JsonObject parse(String text) {
    return Json.parse(text, JsonObject.class);
  }

  /** The JSON form of a record or a map. */
  public static JsonObject of(Object value) {
    return new JsonObject((Map<?, ?>) JsonBinding.toTree(value), "JSON", "");
  }

  /** A copy with one more member, or with another value of it. */
  public JsonObject with(String key, Object value) {
    return with(of(Map.of(key, value)));
  }

  /** A copy with all members of another object. */
  public JsonObject with(JsonObject others) {
    Map<Object, Object> all = new LinkedHashMap<>(members);
    all.putAll(others.members);
    return new JsonObject(all, source, place);
  }

  public <T> T as(Class<T> type) {
    return get(type);
  }

  /** The member to which the keys lead, one for each level. */
  public <T> T get(Class<T> type, String... keys) {
    return type.cast(new JsonBinding(source).fromTree(find(keys), type, placeOf(keys)));
  }

  public boolean has(String... keys) {
    return find(keys) != null;
  }

  public double number(String... keys) {
    return get(Double.class, keys);
  }

  public String text(String... keys) {
    return get(String.class, keys);
  }

  public JsonObject object(String... keys) {
    return get(JsonObject.class, keys);
  }

  public <T> List<T> list(Class<T> elementType, String... keys) {
    return Arrays.stream((Object[]) get(elementType.arrayType(), keys))
        .map(elementType::cast)
        .toList();
  }

  /** In their order. */
  public Set<String> keys() {
    return plain(members, true).keySet();
  }

  /** A copy as ordered maps, lists, numbers, booleans and text, without members that are null. */
  public Map<String, Object> toMap() {
    return plain(members, false);
  }

  Map<?, ?> members() {
    return members;
  }

  private static Map<String, Object> plain(Map<?, ?> members, boolean withNulls) {
    Map<String, Object> copy = new LinkedHashMap<>();
    members.forEach(
        (key, value) -> {
          if (withNulls || !JsonBinding.isNull(value)) {
            copy.put(key.toString(), plain(value));
          }
        });
    return copy;
  }

  private static Object plain(Object value) {
    return switch (value) {
      case Map<?, ?> nested -> plain(nested, false);
      case List<?> elements -> elements.stream().map(JsonObject::plain).toList();
      default -> value;
    };
  }

  private @Nullable Object find(String... keys) {
    Object value = members;
    for (String key : keys) {
      value = value instanceof Map<?, ?> nested ? nested.get(key) : null;
    }
    return value;
  }

  private String placeOf(String... keys) {
    return Arrays.stream(keys).reduce(place, JsonBinding::below);
  }

  /** The order of the keys does not count. */
  @Override
  public boolean equals(Object other) {
    return other instanceof JsonObject object && members.equals(object.members);
  }

  @Override
  public int hashCode() {
    return members.hashCode();
  }

  @Override
  public String toString() {
    return members.toString();
  }
}

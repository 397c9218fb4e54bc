package org.warpline.internal.core;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Between records and trees of maps, lists, Long, Double, Boolean and String, by the rules that
 * {@link Json} states. In a tree, NaN stands for null.
 *
 * @param source what errors name, such as a file
 */
record JsonBinding(String source) {
  static Object toTree(@Nullable Object value) {
    return switch (value) {
      case null -> Double.NaN;
      case Boolean _ -> value;
      case Integer _, Long _, Short _ -> ((Number) value).longValue();
      // By way of its digits, so that 0.1f stays 0.1.
      case Number number -> Double.valueOf(number.toString());
      case CharSequence _, Path _ -> value.toString();
      case Enum<?> constant -> constant.name().toLowerCase(Locale.ROOT);
      case JsonObject object -> object.members();
      case Shape shape -> toTree(List.of(shape.nx(), shape.ny(), shape.nz()));
      case Affine affine -> toTree(affine.toArray());
      case Record record -> membersOf(record);
      case Map<?, ?> map -> {
        Map<Object, Object> members = new LinkedHashMap<>();
        map.forEach((key, member) -> members.put(toTree(key).toString(), toTree(member)));
        yield members;
      }
      case Collection<?> elements -> elements.stream().map(JsonBinding::toTree).toList();
      case Object array when array.getClass().isArray() ->
          IntStream.range(0, Array.getLength(array))
              .mapToObj(i -> toTree(Array.get(array, i)))
              .toList();
      default -> throw new IllegalArgumentException("no JSON form for " + value.getClass());
    };
  }

  /** {@code place} holds the keys that lead to the tree, with dots between them. */
  Object fromTree(@Nullable Object tree, Type generic, String place) {
    if (tree == null) {
      throw Failure.badCall(source + ": the key \"" + place + "\" is missing");
    }
    Class<?> type =
        (Class<?>) (generic instanceof ParameterizedType of ? of.getRawType() : generic);
    return switch (tree) {
      case Object any when type == Object.class -> any;
      case Boolean truth when type == boolean.class || type == Boolean.class -> truth;
      case Long whole when type == long.class || type == Long.class -> whole;
      case Long whole
          when (type == int.class || type == Integer.class) && whole == whole.intValue() ->
          whole.intValue();
      case Number real when type == double.class || type == Double.class -> real.doubleValue();
      case Number real when type == float.class || type == Float.class -> real.floatValue();
      case String text when type == String.class -> text;
      case String text when type == Path.class -> Path.of(text);
      case String text when type.isEnum() ->
          Arrays.stream(type.getEnumConstants())
              .filter(constant -> toTree(constant).equals(text))
              .findFirst()
              .orElseThrow(() -> unexpected(tree, place));
      case Map<?, ?> members when type == JsonObject.class ->
          new JsonObject(members, source, place);
      case Map<?, ?> members when type.isRecord() -> recordOf(members, type, place);
      case Map<?, ?> members when type == Map.class -> {
        Map<Object, Object> map = new LinkedHashMap<>();
        members.forEach(
            (key, member) ->
                map.put(
                    fromTree(key, argument(generic, 0), place),
                    fromTree(member, argument(generic, 1), below(place, key.toString()))));
        yield map;
      }
      case List<?> sizes when type == Shape.class && sizes.size() == 3 -> {
        int[] n = (int[]) fromTree(sizes, int[].class, place);
        yield new Shape(n[0], n[1], n[2]);
      }
      case List<?> rows
          when type == Affine.class
              && rows.size() == 12
              && rows.stream().noneMatch(JsonBinding::isNull) ->
          new Affine((double[]) fromTree(rows, double[].class, place));
      case List<?> elements when type == List.class ->
          elements.stream().map(element -> fromTree(element, argument(generic, 0), place)).toList();
      case List<?> elements when type.isArray() -> {
        Object array = Array.newInstance(type.componentType(), elements.size());
        for (int i = 0; i < elements.size(); i++) {
          Array.set(array, i, fromTree(elements.get(i), type.componentType(), place));
        }
        yield array;
      }
      default -> throw unexpected(tree, place);
    };
  }

  static boolean isNull(@Nullable Object tree) {
    return tree == null || (tree instanceof Double real && !Double.isFinite(real));
  }

  static String below(String place, String key) {
    return place.isEmpty() ? key : place + "." + key;
  }

  private static Map<Object, Object> membersOf(Record record) {
    Map<Object, Object> members = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      Object value;
      try {
        value = accessor.invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
      Object tree = toTree(value);
      if (value != null && component.isAnnotationPresent(Json.Inline.class)) {
        members.putAll((Map<?, ?>) tree);
      } else if (value != null && !tree.equals(omittedValue(component))) {
        members.put(keyOf(component), tree);
      }
    }
    return members;
  }

  private Object recordOf(Map<?, ?> members, Class<?> type, String place) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Object[] values =
        Arrays.stream(components).map(each -> valueOf(each, members, place)).toArray();
    try {
      Constructor<?> constructor = type.getDeclaredConstructor(types);
      constructor.setAccessible(true);
      return constructor.newInstance(values);
    } catch (InvocationTargetException e) {
      String reason = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw new Failure(Failure.BAD_INPUT, source + ": " + reason, e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Object valueOf(RecordComponent component, Map<?, ?> members, String place) {
    Class<?> type = component.getType();
    boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    if (component.isAnnotationPresent(Json.Inline.class)) {
      boolean absent = nullable && !members.containsKey(keyOf(type.getRecordComponents()[0]));
      return absent ? null : fromTree(members, type, place);
    }
    String key = keyOf(component);
    Object tree = members.containsKey(key) ? members.get(key) : omittedValue(component);
    return nullable && (tree == null || (isNull(tree) && type != Double.class))
        ? null
        : fromTree(tree, component.getGenericType(), below(place, key));
  }

  private static @Nullable Object omittedValue(RecordComponent component) {
    if (!component.isAnnotationPresent(Json.OmitEmpty.class)) {
      return null;
    }
    return component.getType() == List.class ? List.of() : Map.of();
  }

  private static String keyOf(RecordComponent component) {
    Json.Key key = component.getAnnotation(Json.Key.class);
    return key != null
        ? key.value()
        : component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  private static Type argument(Type generic, int index) {
    return ((ParameterizedType) generic).getActualTypeArguments()[index];
  }

  private Failure unexpected(Object tree, String place) {
    return Failure.badCall(
        source + ": the key \"" + place + "\" cannot be " + (isNull(tree) ? "null" : tree));
  }
}

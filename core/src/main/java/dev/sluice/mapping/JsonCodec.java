package dev.sluice.mapping;

import java.lang.reflect.Type;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Connects {@link Json} properties to the JSON library of your choice. */
public interface JsonCodec {
  /** The JSON text of a value. */
  String write(Object value);

  /** The value of JSON text, as the property's generic type. */
  @Nullable Object read(String json, Type type);

  /** A codec made of two functions. */
  static JsonCodec of(
      Function<Object, String> write, BiFunction<String, Type, @Nullable Object> read) {
    return new JsonCodec() {
      @Override
      public String write(Object value) {
        return write.apply(value);
      }

      @Override
      public @Nullable Object read(String json, Type type) {
        return read.apply(json, type);
      }
    };
  }
}

package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.mapping.Kind;
import io.netty.buffer.ByteBuf;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parameters of one statement, as a bind message holds them. */
public final class BoundValues {
  /** For a statement that has none. */
  public static final BoundValues NONE = new BoundValues(0);

  /** A type that the server infers, for a value in text. */
  private static final int INFERRED = 0;

  private record Form(int type, BiConsumer<Object, Output> encoder) {}

  private static final Map<Kind, Form> FORMS = new EnumMap<>(Kind.class);

  static {
    form(Kind.BOOLEAN, "bool", Oid.BOOL);
    form(Kind.SMALLINT, "int2", Oid.INT2);
    form(Kind.INTEGER, "int4", Oid.INT4);
    form(Kind.BIGINT, "int8", Oid.INT8);
    form(Kind.REAL, "float4", Oid.FLOAT4);
    form(Kind.DOUBLE, "float8", Oid.FLOAT8);
    form(Kind.DECIMAL, "numeric", Oid.NUMERIC);
    form(Kind.UUID, "uuid", Oid.UUID);
    form(Kind.DATE, "date", Oid.DATE);
    form(Kind.TIME, "time", Oid.TIME);
    form(Kind.DATE_TIME, "timestamp", Oid.TIMESTAMP);
    form(Kind.DURATION, "interval", Oid.INTERVAL);
    form(Kind.BYTES, "bytea", Oid.BYTEA);
    form(Kind.BLOB, "bytea", Oid.BYTEA);
  }

  private final int[] types;

  /** Each is null, a {@code byte[]} or a buffer; nothing large is copied before it is sent. */
  private final @Nullable Object[] values;

  private int count;

  public BoundValues(int size) {
    types = new int[size];
    values = new Object[size];
  }

  /** Adds a value of a kind that has one type, in binary. */
  public void addTyped(Kind kind, @Nullable Object value) {
    Form form = requireNonNull(FORMS.get(kind));
    if (value == null || value instanceof byte[]) {
      add(form.type, value);
    } else {
      Output out = new Output(16);
      form.encoder.accept(value, out);
      add(form.type, out.toArray());
    }
  }

  /** Adds a value in text, whose type the server infers. */
  public void addInferred(@Nullable String text) {
    add(INFERRED, text == null ? null : text.getBytes(UTF_8));
  }

  public void add(Packed packed) {
    add(packed.type, packed.bytes);
  }

  public int[] types() {
    return types;
  }

  public boolean infers() {
    return IntStream.of(types).anyMatch(type -> type == INFERRED);
  }

  /** Writes the formats, and then the values. */
  public void writeTo(ByteBuf out) {
    out.writeShort(types.length);
    int size = 64;
    for (int i = 0; i < types.length; i++) {
      out.writeShort(types[i] == INFERRED ? 0 : 1);
      size += Integer.BYTES + lengthOf(values[i]);
    }
    out.ensureWritable(size).writeShort(values.length);
    for (Object value : values) {
      out.writeInt(lengthOf(value));
      if (value instanceof byte[] bytes) {
        out.writeBytes(bytes);
      } else if (value instanceof ByteBuf buffer) {
        out.writeBytes(buffer, buffer.readerIndex(), buffer.readableBytes());
      }
    }
  }

  private void add(int type, @Nullable Object value) {
    types[count] = type;
    values[count++] = value;
  }

  private static int lengthOf(@Nullable Object value) {
    return value instanceof byte[] bytes
        ? bytes.length
        : value instanceof ByteBuf buffer ? buffer.readableBytes() : -1;
  }

  private static void form(Kind kind, String name, int type) {
    FORMS.put(kind, new Form(type, requireNonNull(Encoders.of(kind, name))));
  }
}

package dev.sluice.postgresql.cells;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.postgresql.client.EncodedParameter;
import io.r2dbc.postgresql.codec.Codec;
import io.r2dbc.postgresql.codec.CodecRegistry;
import io.r2dbc.postgresql.extension.CodecRegistrar;
import io.r2dbc.postgresql.message.Format;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/**
 * Has the driver hand over a cell undecoded to whoever asks for a {@link Cell}, and send a {@link
 * Packed} as it is. The driver finds it by itself, so it works with any connection factory, and it
 * changes nothing for other users.
 */
public final class CellRegistrar implements CodecRegistrar {
  /** A cell as the server sent it, valid as long as its row. */
  record Cell(ByteBuf bytes, int type, boolean binary) {}

  /** For {@link ServiceLoader}. */
  public CellRegistrar() {}

  @Override
  public Publisher<Void> register(
      PostgresqlConnection connection, ByteBufAllocator allocator, CodecRegistry registry) {
    return Mono.fromRunnable(() -> registry.addFirst(new CellCodec()));
  }

  private static final class CellCodec implements Codec<Cell> {
    @Override
    public boolean canDecode(int type, Format format, Class<?> wanted) {
      return wanted == Cell.class;
    }

    @Override
    public @Nullable Cell decode(
        @Nullable ByteBuf bytes, int type, Format format, Class<? extends Cell> wanted) {
      return bytes == null ? null : new Cell(bytes, type, format == Format.FORMAT_BINARY);
    }

    @Override
    public boolean canEncode(Object value) {
      return value instanceof Packed;
    }

    @Override
    public boolean canEncodeNull(Class<?> type) {
      return false;
    }

    @Override
    public EncodedParameter encode(Object value) {
      Packed packed = (Packed) value;
      return new EncodedParameter(
          Format.FORMAT_BINARY, packed.type, Mono.fromSupplier(packed.bytes::retainedDuplicate));
    }

    @Override
    public EncodedParameter encode(Object value, int type) {
      return encode(value);
    }

    @Override
    public EncodedParameter encodeNull() {
      throw new UnsupportedOperationException("A packed value is never null");
    }
  }
}

package dev.sluice.postgresql.wire;

import static dev.sluice.query.Field.field;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.util.ReferenceCountUtil;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.postgresql.client.Client;
import io.r2dbc.postgresql.client.ReactorNettyClient;
import io.r2dbc.postgresql.client.TransactionStatus;
import io.r2dbc.postgresql.message.backend.BackendMessage;
import io.r2dbc.postgresql.message.backend.BackendMessageDecoder;
import io.r2dbc.postgresql.message.backend.ErrorResponse;
import io.r2dbc.postgresql.message.frontend.Sync;
import io.r2dbc.spi.R2dbcException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.util.Logger;
import reactor.util.Loggers;

/** All that Sluice takes from the driver's private parts. */
final class DriverParts implements Driver {
  private static final Logger LOG = Loggers.getLogger(DriverParts.class);
  private static final AtomicBoolean TOLD = new AtomicBoolean();
  private static final ClassValue<Optional<Field>> CLIENT =
      new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> connection) {
          return attempt(() -> field(connection, "client"));
        }
      };
  private static final Optional<Field> CONNECTION =
      attempt(() -> field(ReactorNettyClient.class, "connection"));

  private final Client client;
  private final int maxMessageSize;
  private final int cacheSize;
  final boolean compatibilityMode;
  private final Queue<?> conversations;
  private final Method consume;
  private final Method createException;

  private DriverParts(Object connection, Client client) throws ReflectiveOperationException {
    Object configuration = read(read(connection, "resources"), "configuration");
    this.client = client;
    this.maxMessageSize = (Integer) read(configuration, "maxMessageSize");
    this.cacheSize = (Integer) read(configuration, "preparedStatementCacheQueries");
    this.compatibilityMode = (Boolean) read(configuration, "compatibilityMode");
    this.conversations = (Queue<?>) read(read(client, "messageSubscriber"), "conversations");
    this.consume =
        open(ReactorNettyClient.class.getDeclaredMethod("consumeMessage", BackendMessage.class));
    this.createException =
        open(
            Class.forName(
                    "io.r2dbc.postgresql.ExceptionFactory", true, Client.class.getClassLoader())
                .getDeclaredMethod("createException", ErrorResponse.class, String.class));
  }

  /** The socket beneath one of the driver's own connections. */
  static Optional<Channel> channelOf(PostgresqlConnection connection) {
    return clientOf(connection)
        .flatMap(
            client ->
                CONNECTION.flatMap(
                    field -> attempt(() -> ((Connection) field.get(client)).channel())));
  }

  /** Empty if this version of the driver lacks any of the parts. */
  static Optional<DriverParts> of(PostgresqlConnection connection, Channel channel) {
    return clientOf(connection)
        .flatMap(
            client ->
                attempt(
                    () -> {
                      requireNonNull(
                          channel.pipeline().get(LengthFieldBasedFrameDecoder.class),
                          "no frame decoder");
                      return new DriverParts(connection, client);
                    }));
  }

  @Override
  public int maxMessageSize() {
    return maxMessageSize;
  }

  @Override
  public int cacheSize() {
    return cacheSize;
  }

  @Override
  public boolean inTransaction() {
    return client.getTransactionStatus() != TransactionStatus.IDLE;
  }

  @Override
  public boolean isIdle() {
    return conversations.isEmpty();
  }

  /** By an empty exchange, which it refuses if its queue is full or the connection has closed. */
  @Override
  public Mono<Void> awaitIdle() {
    return client
        .exchange(Mono.just(Sync.INSTANCE))
        .doOnNext(ReferenceCountUtil::release)
        .then()
        .onErrorResume(refused -> Mono.delay(Duration.ofMillis(1)).then());
  }

  @Override
  public @Nullable R2dbcException show(MessageReader message, String sql) {
    BackendMessage decoded =
        BackendMessageDecoder.decode(
            Unpooled.wrappedBuffer(message.bytes(), message.start(), message.length()));
    invoke(consume, client, decoded);
    return decoded instanceof ErrorResponse
        ? (R2dbcException) invoke(createException, null, decoded, sql)
        : null;
  }

  private static Optional<Client> clientOf(PostgresqlConnection connection) {
    return CLIENT
        .get(connection.getClass())
        .flatMap(field -> attempt(() -> (Client) field.get(connection)));
  }

  private static Object invoke(Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The driver refused a message", e);
    }
  }

  private static Object read(Object owner, String name) throws ReflectiveOperationException {
    return field(owner.getClass(), name).get(owner);
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    return open(type.getDeclaredField(name));
  }

  private static <A extends AccessibleObject> A open(A member) {
    member.setAccessible(true);
    return member;
  }

  private static <T> Optional<T> attempt(Callable<T> access) {
    try {
      return Optional.of(access.call());
    } catch (Exception | LinkageError e) {
      if (!TOLD.getAndSet(true)) {
        LOG.warn(
            "This version of r2dbc-postgresql is not one that Sluice recognises, so statements go through the driver, which is slower: {}",
            e.toString());
      }
      return Optional.empty();
    }
  }
}

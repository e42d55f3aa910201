package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.IsolationLevel;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Everything that is particular to one database. Dialects are found with {@link ServiceLoader}. */
@Machinery
public interface Dialect {
  /** Where databases really differ. */
  enum Capability {
    /** Text may hold U+0000. */
    NUL_IN_TEXT,
    /** A decimal column with no declared scale keeps trailing zeros. */
    DECIMAL_SCALE,
    /** Concurrent upserts of one new key never collide. Without it, Sluice repeats the loser. */
    ATOMIC_UPSERT,
    /** A query yields rows as they are found, and holds its connection until the last. */
    STREAMED_RESULTS
  }

  /** The installed dialect that {@link #supports} a name. */
  static Optional<Dialect> named(String name) {
    return Stream.of(Thread.currentThread().getContextClassLoader(), Dialect.class.getClassLoader())
        .flatMap(loader -> ServiceLoader.load(Dialect.class, loader).stream())
        .map(ServiceLoader.Provider::get)
        .filter(dialect -> dialect.supports(name))
        .findFirst();
  }

  /** Whether this is the dialect of a URL's driver name, or of a factory's metadata name. */
  boolean supports(String name);

  /** What this database can do. */
  Set<Capability> capabilities();

  /** How its SQL is written. */
  Syntax syntax();

  /** How its schema is changed. */
  Ddl ddl();

  /** How it describes its schema. */
  Inspection inspection();

  /**
   * An unpooled factory with safe defaults for whatever the options leave open. If it is an {@link
   * io.r2dbc.spi.Closeable}, closing the database closes it.
   */
  ConnectionFactory connectionFactory(ConnectionFactoryOptions options);

  /** A session over a connection, which may be pooled or otherwise wrapped. */
  Session session(Connection connection);

  /** The lowest level at which all of a transaction's statements read one snapshot. */
  default IsolationLevel snapshotLevel() {
    return IsolationLevel.REPEATABLE_READ;
  }

  /** What an exception of the driver means. */
  Fault classify(Throwable error);

  /** Moves opening or closing a connection to a thread where it may block, if the driver does. */
  default <T> Mono<T> offload(Mono<T> work) {
    return work;
  }

  /**
   * Why a stored value, or element, cannot go into this database, completing "the value ...", or
   * else null.
   */
  default @Nullable String refusal(Object value) {
    return null;
  }
}

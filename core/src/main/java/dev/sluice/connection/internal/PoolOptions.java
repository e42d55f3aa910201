package dev.sluice.connection.internal;

import dev.sluice.error.SluiceException;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import io.r2dbc.spi.ValidationDepth;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the pool's options from a URL, under the names that r2dbc-pool gives them. */
record PoolOptions(ConnectionFactoryOptions options) {
  private static final int DEFAULT_SIZE = 10;

  static ConnectionPoolConfiguration configure(
      ConnectionFactory factory, ConnectionFactoryOptions options) {
    PoolOptions url = new PoolOptions(options);
    ConnectionPoolConfiguration.Builder pool = ConnectionPoolConfiguration.builder(factory);
    int maxSize = url.number("maxSize").orElse(DEFAULT_SIZE);
    // A retry would repeat a wrong password too; dead connections are passed over when acquiring.
    pool.maxSize(maxSize)
        .initialSize(Math.min(maxSize, url.number("initialSize").orElse(0)))
        .acquireRetry(url.number("acquireRetry").orElse(0));
    url.number("minIdle").ifPresent(pool::minIdle);
    url.duration("maxIdleTime").ifPresent(pool::maxIdleTime);
    url.duration("maxLifeTime").ifPresent(pool::maxLifeTime);
    url.duration("maxCreateConnectionTime").ifPresent(pool::maxCreateConnectionTime);
    url.duration("maxValidationTime").ifPresent(pool::maxValidationTime);
    url.duration("backgroundEvictionInterval").ifPresent(pool::backgroundEvictionInterval);
    url.value("validationQuery", text -> text, "SQL").ifPresent(pool::validationQuery);
    url.value(
            "validationDepth",
            text -> ValidationDepth.valueOf(text.toUpperCase(Locale.ROOT)),
            "LOCAL or REMOTE")
        .ifPresent(pool::validationDepth);
    url.value("poolName", text -> text, "a name").ifPresent(pool::name);
    url.value("registerJmx", Boolean::valueOf, "true or false").ifPresent(pool::registerJmx);
    return pool.build();
  }

  /** Sluice times the wait itself, so that the error can name the likely cause. */
  static Optional<Duration> acquireLimit(ConnectionFactoryOptions options) {
    return new PoolOptions(options)
        .duration("maxAcquireTime")
        .filter(limit -> !limit.isNegative() && !limit.isZero());
  }

  /** Whether the URL has the pool check or count each use of a connection. */
  static boolean seesEveryUse(ConnectionFactoryOptions options) {
    return Stream.of("validationQuery", "validationDepth", "registerJmx")
        .anyMatch(name -> options.hasOption(Option.valueOf(name)));
  }

  private Optional<Integer> number(String name) {
    return value(name, Integer::valueOf, "a whole number");
  }

  private Optional<Duration> duration(String name) {
    return value(name, Duration::parse, "a duration such as PT5S");
  }

  private <V> Optional<V> value(String name, Function<String, V> parser, String expected) {
    try {
      return Optional.ofNullable(options.getValue(Option.valueOf(name)))
          .map(Object::toString)
          .map(parser);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new SluiceException("The URL option " + name + " must be " + expected + ".", e);
    }
  }
}

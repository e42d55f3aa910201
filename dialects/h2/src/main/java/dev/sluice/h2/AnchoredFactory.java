package dev.sluice.h2;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.SluiceException;
import io.r2dbc.h2.H2ConnectionFactoryProvider;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Opens H2 connections with safe defaults. It holds one more until it is closed, because H2 closes
 * a database with its last connection, and one in memory is then gone.
 */
final class AnchoredFactory implements ConnectionFactory, Closeable {
  /** By default H2 writes a commit up to half a second after it has acknowledged it. */
  private static final String DURABLE = "WRITE_DELAY=0";

  private static final List<String> DEFAULTS =
      List.of("LOCK_TIMEOUT=10000", "QUERY_CACHE_SIZE=64", "TIME ZONE=UTC");

  private final ConnectionFactory unprivileged;
  private volatile ConnectionFactory driver;
  private @Nullable Connection anchor;
  private boolean closed;

  AnchoredFactory(ConnectionFactoryOptions options) {
    H2ConnectionFactoryProvider provider = new H2ConnectionFactoryProvider();
    if (!provider.supports(options)) {
      throw new SluiceException(
          "An H2 URL looks like r2dbc:h2:mem:///name or r2dbc:h2:file:///./folder/name.");
    }
    driver =
        provider.create(
            withDefaults(options, Stream.concat(Stream.of(DURABLE), DEFAULTS.stream())));
    unprivileged = provider.create(withDefaults(options, DEFAULTS.stream()));
  }

  @Override
  public Mono<Connection> create() {
    return H2Threads.call(this::open);
  }

  @Override
  public ConnectionFactoryMetadata getMetadata() {
    return driver.getMetadata();
  }

  @Override
  public Mono<Void> close() {
    return H2Threads.run(this::dropAnchor);
  }

  private synchronized @Nullable Connection open() {
    if (closed) {
      throw new IllegalStateException("The database is closed");
    } else if (anchor == null) {
      anchor = openFirst();
    }
    return DriverLink.await(driver.create());
  }

  /** Only an administrator may say how soon commits are written. */
  private @Nullable Connection openFirst() {
    try {
      return DriverLink.await(driver.create());
    } catch (LinkageError e) {
      // The driver calls H2's inner classes, which change between versions.
      throw new SluiceException(
          "This r2dbc-h2 does not work with this H2. Use r2dbc-h2 1.1 with H2 2.4 or later, or r2dbc-h2 1.0 with H2 2.3.",
          e);
    } catch (RuntimeException e) {
      if (!H2Faults.is(e, ErrorCode.ADMIN_RIGHTS_REQUIRED)) {
        throw e;
      }
      driver = unprivileged;
      return DriverLink.await(driver.create());
    }
  }

  private synchronized void dropAnchor() {
    closed = true;
    if (anchor != null) {
      DriverLink.await(anchor.close());
    }
  }

  private static ConnectionFactoryOptions withDefaults(
      ConnectionFactoryOptions options, Stream<String> settings) {
    Object given = options.getValue(H2ConnectionFactoryProvider.OPTIONS);
    String said = options.toString().toUpperCase(Locale.ROOT);
    Stream<String> defaults =
        settings.filter(setting -> !said.contains(setting.substring(0, setting.indexOf('=') + 1)));
    String all =
        Stream.concat(Stream.ofNullable(given).map(Object::toString), defaults)
            .collect(joining(";"));
    return options.mutate().option(H2ConnectionFactoryProvider.OPTIONS, all).build();
  }
}

package dev.sluice.connection.internal;

import static io.r2dbc.spi.ConnectionFactoryOptions.DRIVER;

import dev.sluice.dialect.Dialect;
import dev.sluice.error.SluiceException;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.time.Duration;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/**
 * A server to connect to, with the dialect that suits it.
 *
 * @param close closes whatever was opened for it
 */
public record Endpoint(ConnectionSource source, Mono<Void> close) {

  public static Endpoint of(ConnectionFactory factory, Duration acquireLimit) {
    Dialect dialect = dialect(factory.getMetadata().getName());
    ConnectionSupply supply = new CallersFactory(new FactoryCalls(factory, dialect));
    return new Endpoint(new ConnectionSource(dialect, supply, acquireLimit), Mono.empty());
  }

  public static Endpoint connect(String url, Duration acquireLimit) {
    ConnectionFactoryOptions options = Urls.parse(url);
    Dialect dialect = dialect(options.getRequiredValue(DRIVER).toString());
    ConnectionFactory unpooled = configured(() -> dialect.connectionFactory(options));
    ConnectionPool pool =
        configured(() -> new ConnectionPool(PoolOptions.configure(unpooled, options)));
    Mono<Void> closeFactory =
        Mono.defer(
            () ->
                unpooled instanceof Closeable closeable
                    ? Mono.fromDirect(closeable.close())
                    : Mono.empty());
    OwnPool supply =
        new OwnPool(new FactoryCalls(pool, dialect), !PoolOptions.seesEveryUse(options));
    Mono<Void> close =
        supply.stopKeeping().then(dialect.offload(pool.disposeLater())).then(closeFactory).cache();
    return new Endpoint(
        new ConnectionSource(
            dialect, supply, PoolOptions.acquireLimit(options).orElse(acquireLimit)),
        close);
  }

  private static <T> T configured(Supplier<T> make) {
    try {
      return make.get();
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new SluiceException(
          "The URL lacks a host, or has an option with a value that is not allowed; see the cause.",
          Urls.unlessSecret(e));
    }
  }

  public static Dialect dialect(String name) {
    return Dialect.named(name)
        .orElseThrow(
            () ->
                new SluiceException(
                    "There is no Sluice dialect for '"
                        + name
                        + "'. Add dev.sluice:sluice-h2 or dev.sluice:sluice-postgresql as a dependency."));
  }
}

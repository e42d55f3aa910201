package dev.sluice.spring;

import dev.sluice.dialect.Dialect;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.r2dbc.ConnectionFactoryDecorator;
import org.springframework.boot.r2dbc.OptionsCapableConnectionFactory;
import org.springframework.core.Ordered;
import reactor.core.publisher.Flux;

/**
 * Puts the dialect's own factory beneath Boot's pool, for its safe defaults and because it opens H2
 * on threads that may block.
 */
final class DialectDefaults implements ConnectionFactoryDecorator, Ordered, DisposableBean {
  private final List<Closeable> opened = new CopyOnWriteArrayList<>();

  /** First, so that other decorators wrap the replacement. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public ConnectionFactory decorate(ConnectionFactory factory) {
    if (!(factory instanceof OptionsCapableConnectionFactory plain)) {
      return factory;
    }
    ConnectionFactoryOptions options = plain.getOptions();
    return Dialect.named(options.getRequiredValue(ConnectionFactoryOptions.DRIVER).toString())
        .map(dialect -> open(dialect, options))
        .orElse(factory);
  }

  @Override
  public void destroy() {
    Flux.fromIterable(opened).concatMap(Closeable::close).blockLast();
  }

  private ConnectionFactory open(Dialect dialect, ConnectionFactoryOptions options) {
    ConnectionFactory factory = dialect.connectionFactory(options);
    if (factory instanceof Closeable closeable) {
      opened.add(closeable);
    }
    return new OptionsCapableConnectionFactory(options, factory);
  }
}

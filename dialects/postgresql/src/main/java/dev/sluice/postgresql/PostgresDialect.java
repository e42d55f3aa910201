package dev.sluice.postgresql;

import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Fault;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.SluiceException;
import dev.sluice.postgresql.wire.DirectLink;
import io.r2dbc.postgresql.PostgresqlConnectionFactory;
import io.r2dbc.postgresql.PostgresqlConnectionFactoryProvider;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import java.time.Duration;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sluice on PostgreSQL. */
public final class PostgresDialect implements Dialect {
  private static final PostgresSyntax SYNTAX = new PostgresSyntax();
  private static final Set<Capability> CAPABILITIES =
      Set.of(Capability.DECIMAL_SCALE, Capability.ATOMIC_UPSERT, Capability.STREAMED_RESULTS);

  /** For {@link ServiceLoader}. */
  public PostgresDialect() {}

  @Override
  public boolean supports(String name) {
    return name.equalsIgnoreCase("postgresql") || name.equalsIgnoreCase("postgres");
  }

  @Override
  public Set<Capability> capabilities() {
    return CAPABILITIES;
  }

  @Override
  public Syntax syntax() {
    return SYNTAX;
  }

  @Override
  public Ddl ddl() {
    return new PostgresDdl(SYNTAX);
  }

  @Override
  public Inspection inspection() {
    return new PostgresInspection();
  }

  @Override
  public ConnectionFactory connectionFactory(ConnectionFactoryOptions options) {
    if (!options.hasOption(ConnectionFactoryOptions.USER)) {
      throw new SluiceException(
          "A PostgreSQL URL needs a user, as in r2dbc:postgresql://user:password@host/database.");
    }
    ConnectionFactoryOptions withDefaults =
        ConnectionFactoryOptions.builder()
            // The driver's own default keeps every statement prepared on the server for ever.
            .option(PostgresqlConnectionFactoryProvider.PREPARED_STATEMENT_CACHE_QUERIES, 256)
            .option(PostgresqlConnectionFactoryProvider.TCP_KEEPALIVE, true)
            .option(ConnectionFactoryOptions.CONNECT_TIMEOUT, Duration.ofSeconds(10))
            // The server converts between timestamp and timestamptz by the connection's zone.
            .option(PostgresqlConnectionFactoryProvider.TIME_ZONE, TimeZone.getTimeZone("UTC"))
            .from(options)
            .build();
    PostgresqlConnectionFactory factory =
        new PostgresqlConnectionFactoryProvider().create(withDefaults);
    return switch (String.valueOf(options.getValue(Option.valueOf("directLink")))) {
      case "true", "null" -> factory;
      case "false" -> new ThroughTheDriver(factory);
      default -> throw new SluiceException("The URL option directLink must be true or false.");
    };
  }

  @Override
  public Session session(Connection connection) {
    return new PostgresSession(connection, SYNTAX);
  }

  @Override
  public Fault classify(Throwable error) {
    return PostgresFaults.classify(error);
  }

  @Override
  public @Nullable String refusal(Object value) {
    return UnstorableValues.refusal(value);
  }

  private record ThroughTheDriver(PostgresqlConnectionFactory factory)
      implements ConnectionFactory {
    @Override
    public Mono<? extends Connection> create() {
      return factory.create().doOnNext(DirectLink::turnOff);
    }

    @Override
    public ConnectionFactoryMetadata getMetadata() {
      return factory.getMetadata();
    }
  }
}

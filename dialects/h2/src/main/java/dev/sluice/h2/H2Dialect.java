package dev.sluice.h2;

import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Fault;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Syntax;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.IsolationLevel;
import java.math.BigDecimal;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sluice on H2, in memory or in a file. */
public final class H2Dialect implements Dialect {
  private static final Syntax SYNTAX = new H2Syntax(Map.of());
  private static final int MOST_DIGITS = 100_000;

  /** For {@link ServiceLoader}. */
  public H2Dialect() {}

  @Override
  public boolean supports(String name) {
    return name.equalsIgnoreCase("h2");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.NUL_IN_TEXT);
  }

  @Override
  public Syntax syntax() {
    return SYNTAX;
  }

  @Override
  public Ddl ddl() {
    return new H2Ddl(SYNTAX);
  }

  @Override
  public Inspection inspection() {
    return new H2Inspection();
  }

  @Override
  public ConnectionFactory connectionFactory(ConnectionFactoryOptions options) {
    return new AnchoredFactory(options);
  }

  @Override
  public Session session(Connection connection) {
    return new H2Session(connection);
  }

  /** Its repeatable read starts anew for each table. */
  @Override
  public IsolationLevel snapshotLevel() {
    return IsolationLevel.valueOf("SNAPSHOT");
  }

  @Override
  public Fault classify(Throwable error) {
    return H2Faults.classify(error);
  }

  /** H2 would work out every digit first, and then fail as if the fault were not the value's. */
  @Override
  public @Nullable String refusal(Object value) {
    return value instanceof BigDecimal number
            && Math.max(number.scale(), number.precision() - Math.min(0L, number.scale()))
                > MOST_DIGITS
        ? "has more digits than H2's 100,000"
        : null;
  }

  @Override
  public <T> Mono<T> offload(Mono<T> work) {
    return H2Threads.subscribing(work);
  }
}

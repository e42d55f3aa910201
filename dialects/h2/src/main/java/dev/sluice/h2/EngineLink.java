package dev.sluice.h2;

import dev.sluice.dialect.Sql;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.SqlType;
import io.r2dbc.h2.H2Connection;
import io.r2dbc.h2.client.Client;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.Wrapped;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2.api.ErrorCode;
import org.h2.command.CommandInterface;
import org.h2.engine.SessionLocal;
import org.h2.expression.ParameterInterface;
import org.h2.message.DbException;
import org.h2.result.ResultInterface;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.jspecify.annotations.Nullable;

/**
 * Calls the engine session beneath a driver connection. The driver makes a LOB of every string and
 * a map of every row, cuts SQL at each semicolon, and cannot stop a statement; this does none of
 * that.
 */
final class EngineLink implements Link {
  private static final @Nullable Field CLIENT = clientField();

  private final SessionLocal session;
  private @Nullable CommandInterface running;
  private boolean interrupted;

  private EngineLink(SessionLocal session) {
    this.session = session;
  }

  /**
   * Empty for a remote server, or where a wrapper other than the pool's must see the statements.
   */
  static Optional<Link> beneath(Connection connection) {
    if (connection.getClass().getName().startsWith("io.r2dbc.pool.")
        && connection instanceof Wrapped<?> pooled
        && pooled.unwrap() instanceof Connection inner) {
      return beneath(inner);
    }
    try {
      return CLIENT != null
              && connection instanceof H2Connection
              && CLIENT.get(connection) instanceof Client client
              && client.getSession() instanceof SessionLocal local
          ? Optional.of(new EngineLink(local))
          : Optional.empty();
    } catch (IllegalAccessException e) {
      return Optional.empty();
    }
  }

  @Override
  public long execute(Sql sql) {
    return run(
        sql,
        command -> {
          if (!command.isQuery()) {
            return command.executeUpdate(null).getUpdateCount();
          }
          try (ResultInterface result = command.executeQuery(0, Integer.MAX_VALUE, false)) {
            return result.getRowCount();
          }
        });
  }

  @Override
  public Rows query(Sql sql) {
    return run(
        sql,
        command -> {
          if (!command.isQuery()) {
            throw new SluiceException("The SQL gives no rows. Run it with execute().");
          }
          return new EngineRows(command.executeQuery(0, Integer.MAX_VALUE, false), session);
        });
  }

  @Override
  public synchronized void interrupt() {
    if (running != null) {
      interrupted = true;
      running.cancel();
    }
  }

  /**
   * A wait for a lock cannot be stopped, so autocommit is done here, where it can still be
   * withheld.
   */
  private <R> R run(Sql sql, Function<CommandInterface, R> action) {
    CommandInterface command = session.prepareCommand(sql.text());
    boolean commits = session.getAutoCommit();
    start(command);
    try {
      bind(command.getParameters(), sql.parameters());
      session.setAutoCommit(false);
      R result = action.apply(command);
      if (wasInterrupted()) {
        throw DbException.get(ErrorCode.STATEMENT_WAS_CANCELED);
      } else if (commits) {
        session.commit(false);
      }
      return result;
    } catch (RuntimeException e) {
      if (commits && !session.isClosed()) {
        session.rollback();
      }
      throw e;
    } finally {
      session.setAutoCommit(commits);
      finish(command);
    }
  }

  private void bind(List<? extends ParameterInterface> markers, List<Sql.Parameter> parameters) {
    for (int i = 0; i < parameters.size(); i++) {
      markers.get(i).setValue(EngineValues.toH2(parameters.get(i).value(), session), true);
    }
  }

  private synchronized void start(CommandInterface command) {
    running = command;
  }

  private synchronized boolean wasInterrupted() {
    return interrupted;
  }

  /** Closing lets H2 reuse a command, which one that may still carry a cancellation must not be. */
  private synchronized void finish(CommandInterface command) {
    command.getParameters().stream()
        .filter(Objects::nonNull)
        .forEach(marker -> marker.setValue(ValueNull.INSTANCE, true));
    if (!interrupted) {
      command.close();
    }
    running = null;
    interrupted = false;
  }

  private static @Nullable Field clientField() {
    try {
      Field client = H2Connection.class.getDeclaredField("client");
      return client.trySetAccessible() ? client : null;
    } catch (NoSuchFieldException e) {
      return null;
    }
  }

  private record EngineRows(ResultInterface result, SessionLocal session) implements Rows {
    @Override
    public boolean next() {
      return result.next();
    }

    @Override
    public List<String> names() {
      return IntStream.range(0, result.getVisibleColumnCount())
          .mapToObj(result::getAlias)
          .map(Natural::name)
          .toList();
    }

    @Override
    public @Nullable Object get(int index, @Nullable SqlType wanted) {
      return Natural.value(EngineValues.fromH2(result.currentRow()[index], session), wanted);
    }

    @Override
    public @Nullable InputStream content() {
      Value value = result.currentRow()[0];
      return value.getValueType() == Value.NULL ? null : value.getInputStream();
    }

    @Override
    public void close() {
      result.close();
    }
  }
}

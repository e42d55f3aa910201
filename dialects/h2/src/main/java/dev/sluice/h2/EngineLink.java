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
import java.util.stream.IntStream;
import org.h2.command.CommandInterface;
import org.h2.engine.SessionLocal;
import org.h2.expression.ParameterInterface;
import org.h2.message.DbException;
import org.h2.result.ResultInterface;
import org.h2.util.TimeZoneProvider;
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

  private static final boolean IS_KNOWN_ENGINE = isKnownEngine();

  private final SessionLocal session;

  private EngineLink(SessionLocal session) {
    this.session = session;
  }

  /**
   * Empty for a remote server or an older H2, or where a wrapper other than the pool's must see the
   * statements.
   */
  static Optional<Link> beneath(Connection connection) {
    if (connection.getClass().getName().startsWith("io.r2dbc.pool.")
        && connection instanceof Wrapped<?> pooled
        && pooled.unwrap() instanceof Connection inner) {
      return beneath(inner);
    }
    try {
      return CLIENT != null
              && IS_KNOWN_ENGINE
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
    CommandInterface command = session.prepareCommand(sql.text());
    try {
      bind(command, sql);
      if (!command.isQuery()) {
        return command.executeUpdate(null).getUpdateCount();
      }
      try (ResultInterface result = command.executeQuery(0, Integer.MAX_VALUE, false)) {
        return result.getRowCount();
      }
    } finally {
      free(command);
    }
  }

  @Override
  public Rows query(Sql sql) {
    CommandInterface command = session.prepareCommand(sql.text());
    try {
      if (!command.isQuery()) {
        throw new SluiceException("The SQL gives no rows. Run it with execute().");
      }
      bind(command, sql);
      return new EngineRows(command, command.executeQuery(0, Integer.MAX_VALUE, false));
    } catch (Throwable e) {
      free(command);
      throw e;
    }
  }

  @Override
  public String zone() {
    return session.currentTimeZone().getId();
  }

  @Override
  public void setZone(String zone) {
    session.setTimeZone(TimeZoneProvider.ofId(zone));
  }

  @Override
  public void setAutoCommit(boolean on) {
    session.setAutoCommit(on);
  }

  @Override
  public void commit() {
    session.commit(false);
  }

  @Override
  public void rollback() {
    session.rollback();
  }

  @Override
  public void setSavepoint(String name) {
    session.addSavepoint(name);
  }

  @Override
  public void rollbackTo(String savepoint) {
    session.rollbackToSavepoint(savepoint);
  }

  /** Cancelling the command instead would not reach the statements of a script. */
  @Override
  public void interrupt() {
    session.cancel();
  }

  @Override
  public void forgetInterrupt() {
    try {
      session.checkCanceled();
    } catch (DbException expected) {
      // Throwing is the only way in which H2 drops a cancellation.
    }
  }

  private void bind(CommandInterface command, Sql sql) {
    List<? extends ParameterInterface> markers = command.getParameters();
    List<Sql.Parameter> parameters = sql.parameters();
    for (int i = 0; i < parameters.size(); i++) {
      markers.get(i).setValue(EngineValues.toH2(parameters.get(i).value(), session), true);
    }
  }

  /** Lets H2 run the command again, at which it closes the command's last result. */
  private static void free(CommandInterface command) {
    command.getParameters().stream()
        .filter(Objects::nonNull)
        .forEach(marker -> marker.setValue(ValueNull.INSTANCE, true));
    command.close();
  }

  /** This method is the newest of those that are called here. */
  private static boolean isKnownEngine() {
    try {
      CommandInterface.class.getMethod("executeQuery", long.class, int.class, boolean.class);
      return true;
    } catch (NoSuchMethodException older) {
      return false;
    }
  }

  private static @Nullable Field clientField() {
    try {
      Field client = H2Connection.class.getDeclaredField("client");
      return client.trySetAccessible() ? client : null;
    } catch (NoSuchFieldException e) {
      return null;
    }
  }

  private final class EngineRows implements Rows {
    private final CommandInterface command;
    private final ResultInterface result;
    private boolean closed;

    EngineRows(CommandInterface command, ResultInterface result) {
      this.command = command;
      this.result = result;
    }

    @Override
    public boolean next() {
      return result.next();
    }

    @Override
    public List<String> names() {
      return IntStream.range(0, result.getVisibleColumnCount())
          .mapToObj(result::getAlias)
          .map(PortableForms::name)
          .toList();
    }

    @Override
    public String typeName(int index) {
      return PortableForms.typeName(result.getColumnType(index).toString());
    }

    @Override
    public @Nullable Object get(int index, @Nullable SqlType wanted) {
      return PortableForms.value(EngineValues.fromH2(result.currentRow()[index], session), wanted);
    }

    @Override
    public @Nullable InputStream content() {
      Value value = result.currentRow()[0];
      return value.getValueType() == Value.NULL ? null : value.getInputStream();
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        result.close();
        free(command);
      }
    }
  }
}

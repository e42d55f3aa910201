package dev.sluice.postgresql.wire;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.postgresql.cells.BoundValues;
import io.netty.buffer.ByteBuf;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.R2dbcRollbackException;
import io.r2dbc.spi.Wrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sends statements and reads their rows without the driver, for as long as one session lasts. */
public final class DirectLink implements Link {
  private static final Pattern SELECT = Pattern.compile("(?i)[\\s(]*(select|with|values|table)\\b");

  final Wire wire;
  private final Function<Sql, BoundValues> binder;
  private final List<String> finishedPortals = new ArrayList<>(0);
  private volatile @Nullable String begin;
  private volatile boolean ownsTransaction;

  DirectLink(Wire wire, Function<Sql, BoundValues> binder) {
    this.wire = wire;
    this.binder = binder;
  }

  /** Empty where a wrapper other than the pool's must see the statements, or it is turned off. */
  public static Optional<Link> beneath(Connection connection, Function<Sql, BoundValues> binder) {
    if (connection.getClass().getName().startsWith("io.r2dbc.pool.")
        && connection instanceof Wrapped<?> pooled
        && pooled.unwrap() instanceof Connection inner) {
      return beneath(inner, binder);
    }
    return connection instanceof PostgresqlConnection driver
            && connection.getClass().getName().startsWith("io.r2dbc.postgresql.")
        ? Wire.of(driver).map(wire -> new DirectLink(wire, binder))
        : Optional.empty();
  }

  /** Makes all statements on a new connection go through the driver. */
  public static void turnOff(PostgresqlConnection connection) {
    Wire.turnOff(connection);
  }

  @Override
  public boolean inTransaction() {
    return begin != null || wire.driver.inTransaction();
  }

  @Override
  public boolean isOpen() {
    return wire.isOpen();
  }

  @Override
  public boolean beginWithNext(@Nullable String statement) {
    begin = statement;
    ownsTransaction |= statement != null;
    return true;
  }

  @Override
  public Mono<Void> commit() {
    return end("COMMIT")
        .flatMap(
            reply ->
                reply.rolledBack
                    ? Mono.error(
                        new R2dbcRollbackException("The server rolled the transaction back"))
                    : Mono.empty());
  }

  @Override
  public Mono<Void> rollback() {
    return end("ROLLBACK").then();
  }

  @Override
  public Mono<Long> execute(Sql sql) {
    return run(() ->
            new DirectStatement(
                this,
                checked(sql),
                sql.parameters().isEmpty() ? null : binder.apply(sql),
                null,
                false,
                null))
        .map(reply -> reply.count);
  }

  @Override
  public Cursor stream(Sql sql, Consumer<Row> rows) {
    return new DirectStatement(
        this, checked(sql), isPreparable(sql) ? binder.apply(sql) : null, null, false, rows);
  }

  @Override
  public Optional<Cursor> portal(Sql sql, Consumer<Row> rows) {
    return isPreparable(sql)
        ? Optional.of(new DirectStatement(this, checked(sql), binder.apply(sql), null, true, rows))
        : Optional.empty();
  }

  @Override
  public Mono<Long> copy(String sql, ByteBuf data) {
    return run(() -> new DirectStatement(this, sql, null, data, false, null))
        .map(reply -> reply.count);
  }

  @Override
  public void searchPathChanged() {
    wire.onEventLoop(wire.statements::distrustInference);
  }

  @Nullable String takeBegin() {
    String taken = begin;
    begin = null;
    return taken;
  }

  /** Where nobody else can send a statement first, a finished portal is closed with the next. */
  boolean closesLater(String portal) {
    return ownsTransaction && finishedPortals.add(portal);
  }

  void closeUnused(Messages out) {
    wire.statements.closeUnused(out);
    finishedPortals.forEach(out::closePortal);
    finishedPortals.clear();
  }

  /** A transaction that has had no statement has not begun. */
  private Mono<Reply> end(String command) {
    return Mono.defer(
        () -> {
          ownsTransaction = false;
          return takeBegin() != null
              ? Mono.empty()
              : run(() -> new DirectStatement(this, command, null, null, false, null));
        });
  }

  private static Mono<Reply> run(Supplier<DirectStatement> make) {
    return Mono.defer(
        () -> {
          DirectStatement statement = make.get();
          return statement.fetch(Integer.MAX_VALUE).map(more -> statement.reply());
        });
  }

  /** The protocol would take a NUL for the end of the text, and the rest for other fields. */
  private static String checked(Sql sql) {
    if (sql.text().indexOf(0) >= 0) {
      throw new InvalidInputException(
          "The SQL holds a NUL character, which PostgreSQL cannot take.");
    }
    return sql.text();
  }

  /** A script cannot be prepared, and the columns of a {@code FETCH} are not fixed by its text. */
  private static boolean isPreparable(Sql sql) {
    return !sql.parameters().isEmpty()
        || (SELECT.matcher(sql.text()).lookingAt() && sql.text().indexOf(';') < 0);
  }
}

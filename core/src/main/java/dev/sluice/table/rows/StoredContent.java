package dev.sluice.table.rows;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.table.StoreEnvironment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The source behind a {@link Binary} that a query gave: one cell, addressed by its row's key. */
public final class StoredContent implements Binary.Source {
  /** A column of a row of one table, whichever class maps it. */
  public record Cell(String column, Object key) {
    public static Cell of(Model<?> model, Property property, Object object) {
      return new Cell(property.column().name(), Keys.in(model.key(), object));
    }
  }

  private static final SqlType LENGTH = SqlType.of(Kind.BIGINT);

  private final StoreEnvironment environment;
  private final Model<?> model;
  private final Property property;
  private final List<Object> key;
  private final long length;

  StoredContent(
      StoreEnvironment environment,
      Model<?> model,
      Property property,
      List<Object> key,
      long length) {
    this.environment = environment;
    this.model = model;
    this.property = property;
    this.key = key;
    this.length = length;
  }

  /** Whether this is the cell of that property in the row of that object, in that database. */
  public boolean isCellOf(StoreEnvironment database, Property column, Object object) {
    return environment.equals(database)
        && property.equals(column)
        && Arrays.deepEquals(
            key.toArray(), model.key().stream().map(part -> part.storedIn(object)).toArray());
  }

  public List<Object> key() {
    return key;
  }

  public Cell cell() {
    return new Cell(property.column().name(), Keys.of(key.toArray()));
  }

  public boolean isIn(TableName table) {
    return model.table().equals(table);
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public Flux<ByteBuffer> read(long offset, long count) {
    return slices("", offset, count, Mono.error(this::gone));
  }

  /** The statement that reads the content checks its length, so both are of one version. */
  @Override
  public Flux<ByteBuffer> readSameLength(long offset, long count) {
    Mono<byte[]> replaced =
        read(0, 0)
            .then(
                Mono.error(
                    () ->
                        new StaleException(
                            property
                                + " cannot be read: since the query, its content was replaced by one of another length. Query the row again.")));
    String sameLength = " AND OCTET_LENGTH(" + environment.syntax().column(property) + ") = ";
    return slices(
        sameLength + environment.syntax().marker(key.size() + 1, LENGTH), offset, count, replaced);
  }

  /** A condition, if there is one, takes the length as its parameter. */
  private Flux<ByteBuffer> slices(String condition, long offset, long count, Mono<byte[]> ifNone) {
    Syntax syntax = environment.syntax();
    String select =
        "SELECT "
            + syntax.column(property)
            + " FROM "
            + syntax.quote(model.table())
            + " t WHERE "
            + RowBinder.whereEqual(syntax, model.key())
            + condition;
    List<Sql.Parameter> parameters =
        new ArrayList<>(RowBinder.one(select, model.key(), key.toArray()).parameters());
    if (!condition.isEmpty()) {
      parameters.add(new Sql.Parameter(LENGTH, length));
    }
    return environment
        .statements()
        .slices(Operation.read(property + ".read"), new Sql(select, parameters), offset, count)
        .switchIfEmpty(ifNone)
        .filter(slice -> slice.length > 0)
        .map(ByteBuffer::wrap);
  }

  private NotFoundException gone() {
    return new NotFoundException(
        property
            + " cannot be read: since the query, its row was deleted or its content set to null.");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StoredContent cell
        && environment.equals(cell.environment)
        && property.equals(cell.property)
        && length == cell.length
        && Arrays.deepEquals(key.toArray(), cell.key.toArray());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(key.toArray());
  }
}

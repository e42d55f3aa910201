package dev.sluice.table;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.NotFoundException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The source behind a {@link Binary} that a query gave: one cell, addressed by its row's key. */
public final class StoredContent implements Binary.Source {
  private final Engine engine;
  private final Model<?> model;
  private final Property property;
  private final List<Object> key;
  private final long length;

  StoredContent(Engine engine, Model<?> model, Property property, List<Object> key, long length) {
    this.engine = engine;
    this.model = model;
    this.property = property;
    this.key = key;
    this.length = length;
  }

  /** Whether this is the cell of that property in the row of that object, in that database. */
  public boolean isCellOf(Engine database, Property column, Object object) {
    return engine.equals(database)
        && property.equals(column)
        && Arrays.deepEquals(
            key.toArray(), model.key().stream().map(part -> part.storedIn(object)).toArray());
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
    Syntax syntax = engine.syntax();
    String select =
        "SELECT "
            + syntax.column(property)
            + " FROM "
            + syntax.quote(model.table())
            + " t WHERE "
            + RowBinder.whereEqual(syntax, model.key());
    return engine
        .statements()
        .slices(
            Operation.read(property + ".read"),
            RowBinder.one(select, model.key(), key.toArray()),
            offset,
            count)
        .switchIfEmpty(
            Mono.error(
                () ->
                    new NotFoundException(
                        property
                            + " cannot be read: since the query, its row was deleted or its content set to null.")))
        .filter(slice -> slice.length > 0)
        .map(ByteBuffer::wrap);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StoredContent cell
        && engine.equals(cell.engine)
        && property.equals(cell.property)
        && length == cell.length
        && Arrays.deepEquals(key.toArray(), cell.key.toArray());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(key.toArray());
  }
}

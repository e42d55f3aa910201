package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.Model;
import dev.sluice.query.Include;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Operand;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.SelectList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Rows as objects of their mapped class, with the relations that were asked for. */
record EntityOutput<T>(
    Model<T> model, Cells cells, List<Include<?>> includes, RelationLoader relations)
    implements RowOutput<T> {
  static <T> EntityOutput<T> of(
      StoreEnvironment environment,
      Model<T> model,
      List<Include<?>> includes,
      RelationLoader relations) {
    return new EntityOutput<>(
        model,
        new Cells(new SelectList(environment, model, model.properties()), List.of()),
        includes,
        relations);
  }

  EntityOutput<T> with(Include<?> include) {
    return new EntityOutput<>(
        model,
        cells,
        Stream.concat(includes.stream(), Stream.<Include<?>>of(include)).toList(),
        relations);
  }

  @Override
  public Class<T> type() {
    return model.type();
  }

  @Override
  public Function<Row, Object> reader(List<Operand> computed) {
    return this::read;
  }

  @Override
  public boolean isComplete() {
    return includes.isEmpty();
  }

  @Override
  public Flux<Object> complete(Flux<Object> rows) {
    return isComplete() ? rows : loaded(rows.cast(type())).cast(Object.class);
  }

  T read(Row row) {
    return model.build(cells.stored().read(row), null);
  }

  Flux<T> loaded(Flux<T> objects) {
    return isComplete() ? objects : relations.load(model, includes, objects);
  }
}

package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Field;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import io.r2dbc.pool.ConnectionPool;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * Every type of column against every Java type: a pair is refused by validation, or every write
 * works.
 */
abstract class ColumnTypeTests extends Fixture {
  /** Enough for a batch to take the fastest path that there is. */
  private static final int MANY = 200;

  private static final Map<String, Object> SAMPLES = EveryType.samples();

  private ConnectionPool shared;

  ColumnTypeTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void eachPairRoundTripsOrIsRefusedWithItsRemedy() {
    shared = pool(1);
    db = Database.of(shared);
    List<String> faults = new ArrayList<>();
    Map<String, String> types = backend.columnTypes(db);
    assumeTrue(!types.isEmpty(), "The backend lists no column types.");

    types.forEach(
        (type, value) -> {
          check(type, value, faults);
          if (hasArrays(type)) {
            check(type + " array", "array[" + value + ", " + value + "]", faults);
          }
        });

    assertThat(faults).isEmpty();
  }

  private boolean hasArrays(String type) {
    return await(
        db.sql("select cast(null as " + type + " array)")
            .execute()
            .hasElement()
            .onErrorReturn(false));
  }

  private void check(String type, String value, List<String> faults) {
    List<Property> all =
        db.mappings().model(EveryType.class).properties().stream().skip(1).toList();
    execute(
        "drop table if exists every_type",
        "drop table if exists cell",
        all.stream()
            .map(property -> property.column().name() + " " + type)
            .collect(joining(", ", "create table every_type (id bigint primary key, ", ")")),
        "create table cell (id bigint primary key, v " + type + ")");
    String refusals = failure(MappingException.class, db.schema().validate(EveryType.class));
    for (Property property : all) {
      Optional<String> refusal =
          refusals.lines().filter(line -> line.contains(property + " ")).findFirst();
      if (refusal.isPresent()
          && (!refusal.get().contains("Declare a type that suits it")
              || (property.name().equals("asString")
                  && !type.matches(backend.typesWithoutText())))) {
        faults.add(type + refusal.get());
      } else if (refusal.isEmpty()) {
        try {
          new Pair(property.name(), value).writeEveryWay();
        } catch (RuntimeException | AssertionError e) {
          if (!backend.isStatedLimit(String.valueOf(e.getMessage()))) {
            faults.add(type + " " + property.name() + ": " + e.getMessage());
          }
        }
      }
    }
  }

  /** One property on the column of the table {@code cell}. */
  private final class Pair {
    private final Model<EveryType> model;
    private final Property property;
    private final Store<EveryType, Long> store;
    private final Object value;

    /** The database's own text of a value that it made itself; null for one from Java. */
    private final String reference;

    Pair(String name, String sql) {
      Database mapped =
          Database.builder()
              .mapping(
                  Mapping.of(EveryType.class)
                      .table("cell")
                      .only("id", name)
                      .property(name, options -> options.column("v")))
              .of(shared);
      model = mapped.mappings().model(EveryType.class);
      property = model.property(name);
      store = mapped.store(EveryType.class, Long.class);
      execute("delete from cell", "insert into cell values (1, " + sql + ")");
      boolean asText = !SAMPLES.containsKey(name);
      value = asText ? property.valueIn(await(store.find(1L))) : SAMPLES.get(name);
      reference = asText ? texts().get(0) : null;
    }

    void writeEveryWay() {
      EveryType one = row(1, value);
      EveryType blank = row(1, null);
      adds("insert", 1, store.insert(one));
      adds("insertIfAbsent", 1, store.insertIfAbsent(one));
      adds("upsert", 1, store.upsert(one));
      adds("insertTree", 1, store.insertTree(one));
      adds("load", 2, store.load(rows(2), LoadOptions.insert()));
      adds("insertAllReturning", 2, store.insertAllReturning(rows(2)));
      adds("insertAllIfAbsent", 2, store.insertAllIfAbsent(rows(2)));
      changes("updateAll", 2, store.updateAll(rows(2)));
      changes("upsertAll", 2, store.upsertAll(rows(2)));
      changes("updateTrees", 2, store.updateTrees(rows(2)));
      changes(
          "updateAllIfUnchanged",
          2,
          store.updateAllIfUnchanged(rows(2).map(row -> new Change<>(row(row.id(), null), row))));
      Flux<Change<EveryType, EveryType>> asRead =
          store.query().all().map(row -> new Change<>(row, row));
      holds(
          "updateAllIfUnchanged of what was read",
          2,
          store.updateAllIfUnchanged(Flux.fromIterable(await(asRead))));
      adds("insertAll", MANY, store.insertAll(rows(MANY)));
      changes("a long updateAll", MANY, store.updateAll(rows(MANY)));
      execute("delete from cell where id > 1");
      changes("update", 1, store.update(one));
      changes(
          "update by condition",
          1,
          store.where(everyRow()).update(Field.<EveryType>named(property.name()).set(value)));
      changes("updateIfUnchanged", 1, store.updateIfUnchanged(blank, one));
      assertThat(
              property.valueIn(
                  await(store.find(1L).flatMap(read -> store.updateIfUnchanged(read, blank)))))
          .isNull();
    }

    private void adds(String call, int count, Publisher<?> write) {
      execute("delete from cell");
      holds(call, count, write);
    }

    private void changes(String call, int count, Publisher<?> write) {
      execute("update cell set v = null");
      holds(call, count, write);
    }

    private void holds(String call, int count, Publisher<?> write) {
      await(
          Flux.from(write)
              .onErrorMap(
                  error -> new IllegalStateException(call + ": " + error.getMessage(), error)));
      List<EveryType> read = await(store.query().all());
      assertThat(read.stream().map(row -> comparable(property.valueIn(row))).distinct())
          .as(call)
          .containsExactly(comparable(value));
      assertThat(read.size()).as(call).isEqualTo(count);
      if (reference != null) {
        assertThat(texts()).as(call).containsExactly(reference);
      }
    }

    private List<String> texts() {
      return await(db.sql("select distinct concat(v, '') from cell").as(String.class).all());
    }

    /** A column may pad a document, or give a number a scale. */
    private Object comparable(Object any) {
      if (any instanceof List<?> list) {
        return list.stream().map(this::comparable).toList();
      }
      return any instanceof byte[] bytes
          ? ByteBuffer.wrap(bytes)
          : any instanceof BigDecimal number
              ? number.stripTrailingZeros()
              : any instanceof String text && reference == null ? text.strip() : any;
    }

    private Flux<EveryType> rows(int count) {
      return Flux.range(1, count).map(id -> row(id, value));
    }

    private EveryType row(long id, Object held) {
      return model.build(new Object[] {id, property.store(held)}, null);
    }
  }
}

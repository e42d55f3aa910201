package dev.sluice.generator;

import static dev.sluice.generator.Generated.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.dialect.Dialect;
import dev.sluice.mapping.Relation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Seeded schemas with awkward names and types, each in a schema of its own. */
class RandomSchemaTest {
  private static final List<String> NAMES =
      List.of(
          "record",
          "store",
          "list",
          "class",
          "int",
          "string",
          "object",
          "builder",
          "key",
          "field",
          "objects",
          "table",
          "nullable",
          "override",
          "id",
          "Id",
          "order",
          "unit price",
          "unit_price",
          "UnitPrice",
          "2nd",
          "_",
          "$L",
          "a\"b",
          "*/",
          "\\u000a",
          "größe",
          "名前",
          "hash_code",
          "to_string",
          "java",
          "yield",
          "users",
          "user",
          "with_id",
          "null");
  private static final String COMMENT = "'*/ \\u000a {@link x} $L <b> @deprecated \"'";

  /** Each type with a value of it. */
  private static final List<String> SHARED =
      List.of(
          "boolean=true",
          "smallint=7",
          "integer=7",
          "bigint=7",
          "real=1.5",
          "double precision=1.5",
          "numeric(9,2)=1.25",
          "numeric=3",
          "varchar(9)='a\"\\u'",
          "char(3)='abc'",
          "uuid='00000000-0000-0000-0000-000000000001'",
          "date='2020-01-02'",
          "time='10:11:12'",
          "timestamp='2020-01-02 10:11:12'",
          "timestamp with time zone='2020-01-02 10:11:12+00'",
          "time with time zone='10:11:12+02'",
          "integer array=array[1,2]",
          "varchar(4) array=array['a']",
          "bytea='ab'",
          "positive=5",
          "mood='so so'");

  private static final Map<String, List<String>> OWN =
      Map.of(
          "h2",
          List.of(
              "tinyint=1",
              "clob='a'",
              "blob=X'01'",
              "json=JSON '[1]'",
              "interval day=interval '1' day",
              "interval year=interval '1' year",
              "geometry='POINT(1 1)'",
              "decfloat=1.5"),
          "postgresql",
          List.of(
              "text='a'",
              "jsonb='[1]'",
              "json='[1]'",
              "interval='1 hour'",
              "interval year='1 year'",
              "inet='10.0.0.1/8'",
              "point='(1,1)'",
              "int4range='[1,3)'",
              "money=1",
              "mood[]='{ok}'",
              "cidr[]='{10.0.0.0/8}'",
              "bit(2)='10'",
              "xml='<a/>'"));

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  @Tag("long")
  void eachCompilesValidatesAndRoundTripsItsRows(String kind, @TempDir Path root) throws Exception {
    String url = Generated.freshDatabase(kind);
    try (Database db = Database.connect(url)) {
      await(
          db.sql(
                  "create domain positive as integer check (value > 0); create type mood as enum ('ok', 'so so', 'so-so', '1')")
              .execute());
      for (int seed = 0; seed < Integer.getInteger("sluice.test.seeds", 3); seed++) {
        String schema = seed == 0 ? "public" : "seed" + seed;
        String script = script(new Random(seed), kind, schema);
        await(db.sql(script).execute());
        Generator generator = Generator.fromDatabase(url).include(schema + ".*");
        Generated generated =
            Generated.compile(
                seed % 2 == 0 ? generator : generator.singular(), root, "seed" + seed);
        generated.assertMatches(db);
        assertThat(generated.tables()).as(script).hasSize(8);
        for (Class<?> type : generated.tables()) {
          roundTrip(db, kind, type);
        }
      }
    }
  }

  private static <T> void roundTrip(Database db, String kind, Class<T> type) {
    Store<T, Void> store = db.store(type);
    T row = await(store.query().one());
    assertThat(row).isNotNull();
    for (Relation relation : db.mappings().model(type).relations()) {
      assertThat(relation.get(await(store.query().with(relation.name()).one())))
          .as("%s", relation)
          .hasSize(1);
    }
    // The children go with the row, so the rollback is what keeps the other tables as they were.
    Mono<T> again =
        db.sql(
                "delete from "
                    + Dialect.named(kind)
                        .orElseThrow()
                        .syntax()
                        .quote(db.mappings().model(type).table()))
            .execute()
            .then(store.insert(row))
            .then(store.query().one());
    assertThat(await(db.streamInTransaction(again.concatWith(Mono.never())).next())).isEqualTo(row);
  }

  private static String script(Random random, String kind, String schema) {
    List<String> types = Stream.concat(SHARED.stream(), OWN.get(kind).stream()).toList();
    List<String> parents = new ArrayList<>();
    StringBuilder sql = new StringBuilder("create schema if not exists " + schema + ";\n");
    for (String name : shuffled(random, kind).subList(0, 8)) {
      String table = schema + "." + name;
      List<String> names = shuffled(random, kind);
      List<String> columns = new ArrayList<>();
      List<String> values = new ArrayList<>();
      int key = random.nextInt(4);
      columns.add(names.get(0) + " bigint" + (key == 0 ? " generated by default as identity" : ""));
      columns.add(names.get(1) + " integer");
      values.addAll(List.of("1", "2"));
      for (int i = 2; i < 9; i++) {
        if (!parents.isEmpty() && random.nextInt(4) == 0) {
          columns.add(
              names.get(i)
                  + " bigint"
                  + (random.nextInt(3) == 0 ? " unique" : "")
                  + " references "
                  + parents.get(random.nextInt(parents.size()))
                  + " on delete cascade");
          values.add("1");
        } else {
          String[] type = types.get(random.nextInt(types.size())).split("=", 2);
          boolean required = random.nextBoolean();
          columns.add(
              names.get(i)
                  + " "
                  + type[0]
                  + (random.nextInt(3) == 0 ? " default " + type[1] : "")
                  + (required ? " not null" : ""));
          values.add(required || random.nextInt(4) > 0 ? type[1] : "null");
        }
      }
      columns.add(
          names.get(9)
              + " integer generated always as ("
              + names.get(1)
              + " + 1)"
              + (kind.equals("h2") ? "" : " stored"));
      if (key < 3) {
        columns.add("primary key (" + (key == 2 ? names.get(1) + ", " : "") + names.get(0) + ")");
      }
      if (key < 2) {
        parents.add(table + " (" + names.get(0) + ")");
      }
      sql.append(
          "create table %s (%s);\ninsert into %1$s (%s) values (%s);\ncomment on table %1$s is %s;\ncomment on column %1$s.%s is %5$s;\n"
              .formatted(
                  table,
                  String.join(", ", columns),
                  String.join(", ", names.subList(0, 9)),
                  String.join(", ", values),
                  COMMENT,
                  names.get(3)));
    }
    return sql.toString();
  }

  private static List<String> shuffled(Random random, String kind) {
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    return names.stream().map(Dialect.named(kind).orElseThrow().syntax()::quote).toList();
  }
}

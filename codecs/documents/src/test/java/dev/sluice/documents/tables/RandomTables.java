package dev.sluice.documents.tables;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullUnmarked;

/** Seeded tables as SQL. Each takes the next few types of a shuffled list, so all come up. */
@NullUnmarked
final class RandomTables {
  record Type(String sql, List<String> values) {}

  record Table(String definition, List<String> columns, List<String> rows, boolean counted) {}

  private static final String[] TEXTS = {
    "''",
    "' '",
    "'a, b'",
    "' pad '",
    "'=1+1'",
    "chr(39) || '-x'",
    "'NULL'",
    "'\\N'",
    "'\"q\"'",
    "'<&>]]>'",
    "'x' || chr(13) || chr(10) || 'y' || chr(13)",
    "chr(9) || chr(1)",
    "'é😀'",
    "'_x0001_'",
    "'{a,b}'",
    "'007'",
    "'[1]'"
  };
  private static final List<String> NAMES =
      List.of(
          "Order",
          "Unit Price",
          "UnitPrice",
          "UNIT_price",
          "A.b",
          "1St",
          "Say \"x\"",
          "A,b",
          "A;b",
          "%",
          "=Sum",
          "Größe",
          "名前",
          "<Tag>",
          "Xml:y",
          " Lead",
          "It's",
          "Row",
          "Item",
          "_Id",
          "Aª");

  private static final List<Type> COMMON =
      List.of(
          type("boolean", "true", "false"),
          type("smallint", "-32768", "0"),
          type("integer", "2147483647", "-1234"),
          type("bigint", "-9223372036854775807", "1000"),
          type("real", "0.1", "'NaN'", "'-Infinity'", "3.4e38"),
          type("double precision", "1.234", "1e-300", "'Infinity'", "1.2e21"),
          type("numeric(30, 3)", "1.234", "-123456789012345678901234567.5", "0"),
          type("varchar(40)", TEXTS),
          type("text", TEXTS),
          type("char(5)", "'a'", "''"),
          type("uuid", "'123e4567-e89b-12d3-a456-426614174000'"),
          type("date", "'2024-02-03'", "'0001-01-01'", "'12345-01-02'"),
          type("time(6)", "'00:00:00'", "'23:59:59.999999'"),
          type("timestamp", "'2024-02-03 00:00:00'", "'1969-12-31 23:59:59.000001'"),
          type("timestamp with time zone", "'2024-02-03 04:05:06.7+00'"),
          type("mood", "'sad'", "'so, so'"),
          type("positive", "1", "99"),
          type("integer array", "array[1, null]", "array[-5]"),
          type(
              "varchar array",
              "array['a, b']",
              "array['a', 'b']",
              "array['', null, 'NULL', '\"\\{']"),
          type("numeric(9, 3) array", "array[1.234, 5]"),
          type("boolean array", "array[true, false]"),
          type("date array", "array[date '2024-02-03']"));

  private static final List<Type> POSTGRES =
      List.of(
          type("numeric", "1.500", "1e40"),
          type("bytea", "''", "'\\xfbff00'"),
          type("json", "'{ \"a\" : 1 }'", "'null'", "'\"s\"'", "'[1,2]'"),
          type("jsonb", "'{\"a\": [1.50]}'", "'null'", "'5'"),
          type(
              "interval",
              "'1 year 2 mons -3 days 04:05:06.7'",
              "'-01:30:00'",
              "'1 day'",
              "'0'",
              "'-0.5 s'"),
          type("date", "'infinity'", "'-infinity'", "'0044-03-15 BC'"),
          type("timestamp", "'infinity'", "'-infinity'", "'0044-03-15 12:00 BC'"),
          type("timestamptz", "'infinity'", "'-infinity'", "'20000-01-01 00:00+00'"),
          type("timetz", "'12:00:00+05:30'"),
          type("tsvector", "'a:1 fat:2B cat'", "''"),
          type("tsquery", "'fat & !cat'"),
          type("inet", "'10.0.0.1'", "'::1/64'"),
          type("cidr", "'10.0.0.0/8'"),
          type("macaddr", "'08:00:2b:01:02:03'"),
          type("money", "-1234.56"),
          type("bit(3)", "B'010'"),
          type("varbit", "B''", "B'1'"),
          type("int4range", "'[1,5)'", "'empty'"),
          type("tstzrange", "'[2024-01-01 00:00+00,)'"),
          type("int4multirange", "'{[1,2),[5,9)}'"),
          type("point", "'(1.5,-2)'"),
          type("box[]", "'{(1,1),(0,0);(3,3),(2,2)}'"),
          type("xml", "'<a b=\"c\">d</a>'"),
          type("oid", "4000000000"),
          type("pair", "row(1, 'a \"b\"')"),
          type("pair[]", "array[row(1, 'a b')::pair]"),
          type("inet[]", "'{10.0.0.1,NULL}'", "'{}'"),
          type("mood[]", "'{sad,\"so, so\"}'", "'{}'"),
          type("positive[]", "'{1,2}'"),
          type("text[]", "'{}'", "'{\" \"}'"),
          type("bytea[]", "array['\\x01'::bytea, '', null]"),
          type("jsonb[]", "array['{\"a\": 1}'::jsonb, 'null', null]"),
          type("uuid[]", "'{123e4567-e89b-12d3-a456-426614174000}'"),
          type("interval[]", "'{-01:30:00}'"),
          type("timestamptz[]", "'{\"2024-02-03 04:05+00\",infinity}'"),
          type("float8[]", "'{NaN,1e-7}'"));

  private static final List<Type> H2 =
      List.of(
          type("tinyint", "-128"),
          type("decfloat", "1.5", "1e40"),
          type("float(10)", "0.1"),
          type("varbinary", "X''", "X'fbff00'"),
          type("binary(2)", "X'0001'"),
          type("blob", "X''", "X'fbff00'"),
          type("clob", TEXTS),
          type("varchar_ignorecase", "'Ab'"),
          type("json", "JSON '{\"a\":[1.50]}'", "JSON 'null'", "JSON '\"s\"'"),
          type("interval day to second", "interval '-1 02:03:04.5' day to second"),
          type("interval year to month", "interval '-1-2' year to month"),
          type("time with time zone", "'12:00:00+05:30'"),
          type("geometry", "'POINT (1 2)'"),
          type("integer array", "array[]"),
          type("enum('sad', 'so, so') array", "array['sad', 'so, so']"),
          type("varbinary array", "array[X'01', X'', null]"),
          type("time with time zone array", "array[time with time zone '12:00:00+01']"));

  private static final int WIDTH = 7;

  private final Random random;
  private final boolean postgres;
  private final List<Type> types = new ArrayList<>(COMMON);
  private int next;

  RandomTables(long seed, boolean postgres) {
    this.random = new Random(seed);
    this.postgres = postgres;
    types.addAll(postgres ? POSTGRES : H2);
    Collections.shuffle(types, random);
  }

  List<String> ownTypes() {
    String positive = "create domain positive as integer check (value > 0)";
    return postgres
        ? List.of(
            positive,
            "create type mood as enum ('sad', 'so, so')",
            "create type pair as (n int, s text)")
        : List.of(positive, "create domain mood as enum ('sad', 'so, so')");
  }

  boolean hasUnusedTypes() {
    return next < types.size();
  }

  /** In a table that is not {@code full}, some columns are all null, and there may be no row. */
  Table next(boolean full) {
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    List<String> definitions = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    List<List<String>> cells = new ArrayList<>();
    int key = random.nextInt(3);
    if (key > 0) {
      definitions.add("id int generated always as identity" + (key == 1 ? " primary key" : ""));
      definitions.add("twice int generated always as (id * 2)" + (postgres ? " stored" : ""));
    }
    for (int i = full ? WIDTH : 1 + random.nextInt(3); i > 0; i--) {
      Type type = full ? types.get(next++ % types.size()) : pick(types);
      String name = '"' + names.get(i).replace("\"", "\"\"") + '"';
      List<String> values = new ArrayList<>(List.of("null"));
      if (full || random.nextBoolean()) {
        type.values.forEach(value -> values.add("cast(" + value + " as " + type.sql + ")"));
      }
      Collections.shuffle(values, random);
      String fallback = " default (cast(" + pick(type.values) + " as " + type.sql + "))";
      definitions.add(name + " " + type.sql + (random.nextBoolean() ? fallback : ""));
      columns.add(name);
      cells.add(values);
    }
    int count = full ? cells.stream().mapToInt(List::size).max().orElseThrow() : random.nextInt(3);
    List<String> rows =
        IntStream.range(0, count)
            .mapToObj(
                row ->
                    cells.stream()
                        .map(values -> values.get(row % values.size()))
                        .collect(joining(", ", "(", ")")))
            .toList();
    return new Table(String.join(", ", definitions), columns, rows, key > 0);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Type type(String sql, String... values) {
    return new Type(sql, List.of(values));
  }
}

package dev.sluice.postgresql;

import dev.sluice.Database;
import java.util.LinkedHashMap;
import java.util.Map;

/** Every type that a column can have, with a value of it. */
final class PostgresTypes {
  private static final String USERS_OWN =
      """
      create extension if not exists citext; create extension if not exists hstore;
      create extension if not exists ltree; create type mood as enum ('CALM', 'WILD');
      create type pair as (n int, word text); create domain positive as integer check (value > 0);
      create domain code as varchar(60); create domain moment as timestamptz;
      create domain flag as boolean; create domain tags as text[]
      """;

  private static final String SAMPLES =
      """
      boolean | true
      smallint | -7
      integer | 7
      bigint | 9007199254740993
      real | 1.5e-7
      double precision | -1e21
      numeric | 1.50
      numeric(12) | 7
      numeric(12, 2) | 1.5
      money | -1234.5
      text | a "b", \\ {c}
      varchar(60) | \s
      char(60) | ab
      name | ab
      "char" | a
      citext | Ab
      bytea | \\x00ff5c
      date | 0044-03-15 BC
      time | 24:00
      timetz | 10:00:01.5+05:30
      timestamp | 2024-03-10 02:30:00.25
      timestamptz | infinity
      interval | 1 year 2 mons -3 days 04:05:06.7
      uuid | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
      json | {"b":  1, "a": [null]}
      jsonb | {"b": "x"}
      jsonpath | $.a[*]
      xml | <a b="c">d</a>
      inet | 10.0.0.1/8
      cidr | 10.0.0.0/8
      macaddr | 08:00:2b:01:02:03
      macaddr8 | 08:00:2b:01:02:03:04:05
      bit(3) | 101
      varbit(8) | 10
      point | (1,2)
      line | {1,2,3}
      lseg | [(1,2),(3,4)]
      box | (3,4),(1,2)
      path | [(1,2),(3,4)]
      polygon | ((0,0),(1,1),(1,0))
      circle | <(1,2),3>
      tsvector | a:1 b
      tsquery | a & b
      int4range | [1,5)
      int8range | [1,5)
      numrange | [1.5,5)
      daterange | [2024-01-01,)
      tsrange | [2024-01-01,2025-01-01)
      tstzrange | empty
      int4multirange | {[1,3),[5,7)}
      oid | 4000000000
      regclass | pg_class
      pg_lsn | 16/B374D848
      xid8 | 7
      tid | (1,2)
      pg_snapshot | 10:20:10,14
      hstore | a=>"b c"
      ltree | a.b
      mood | CALM
      pair | (1,"a b")
      positive | 7
      code | ab
      moment | 2024-01-01 00:00+00
      flag | true
      tags | {a,b}
      """;

  private PostgresTypes() {}

  static Map<String, String> in(Database db) {
    db.sql(USERS_OWN).execute().block();
    Map<String, String> types = new LinkedHashMap<>();
    SAMPLES
        .lines()
        .map(line -> line.split(" \\| ", 2))
        .forEach(
            sample ->
                types.put(sample[0], "cast('" + sample[1].strip() + "' as " + sample[0] + ")"));
    return types;
  }
}

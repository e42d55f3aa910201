package dev.sluice.h2;

import dev.sluice.Database;
import dev.sluice.conformance.Backend;
import dev.sluice.dialect.Dialect;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

class H2Backend implements Backend {
  private static final String SAMPLES =
      """
      boolean | true
      tinyint | 7
      smallint | -7
      integer | 7
      bigint | 9007199254740993
      real | 1.5e-7
      double precision | -1e21
      decfloat | 1.5
      numeric(12) | 7
      numeric(12, 2) | 1.5
      varchar | 'a "b"'
      varchar(60) | ''
      char(60) | 'ab'
      varchar_ignorecase | 'Ab'
      clob | 'ab'
      binary(2) | X'6162'
      varbinary | X'c3a9'
      blob | X'6162'
      date | date '2024-02-29'
      time(6) | time '10:00:01.5'
      time(6) with time zone | time with time zone '10:00:01.5+05:30'
      timestamp | timestamp '2024-03-10 02:30:00.25'
      timestamp with time zone | timestamp with time zone '2024-03-10 02:30:00+00'
      interval day to second | interval '3 04:05:06.7' day to second
      interval year to month | interval '1-2' year to month
      uuid | uuid 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'
      json | json '{"b":[1,"x"]}'
      enum('CALM', 'WILD') | 'CALM'
      geometry | 'POINT (1 2)'
      java_object | X'aced0005740001'||X'61'
      row(n int, word varchar) | row(1, 'a')
      positive | 7
      """;

  @Override
  public String freshUrl() {
    return "r2dbc:h2:mem:///" + UUID.randomUUID();
  }

  @Override
  public Dialect dialect() {
    return new H2Dialect();
  }

  @Override
  public Optional<String> caseBlindText(Database db) {
    return Optional.of("varchar_ignorecase");
  }

  @Override
  public Optional<String> caseBlindText(Database db, int length) {
    return Optional.of("varchar_ignorecase(" + length + ")");
  }

  @Override
  public Map<String, String> columnTypes(Database db) {
    db.sql("create domain positive as integer check (value > 0)").execute().block();
    Map<String, String> types = new LinkedHashMap<>();
    SAMPLES
        .lines()
        .map(line -> line.split(" \\| ", 2))
        .forEach(sample -> types.put(sample[0], "cast(" + sample[1] + " as " + sample[0] + ")"));
    return types;
  }

  @Override
  public String typesWithoutText() {
    return ".* array|row.*|java_object";
  }

  @Override
  public String slowQuery() {
    return "select sum(a.x * b.x) from system_range(1, 1000000) a, system_range(1, 1000000) b";
  }

  @Override
  public String busyConnectionsQuery() {
    return "select count(*) from information_schema.sessions where session_id <> session_id() and (contains_uncommitted or executing_statement is not null)";
  }
}

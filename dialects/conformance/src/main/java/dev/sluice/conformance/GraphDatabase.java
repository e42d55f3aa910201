package dev.sluice.conformance;

import static dev.sluice.conformance.Fixture.await;

import dev.sluice.Database;
import dev.sluice.conformance.GraphModel.Pair;
import dev.sluice.conformance.GraphModel.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Makes the tables of the generated graphs, and compares them with the model, in plain SQL. */
final class GraphDatabase {
  /** A row of any table; its {@code refs} are its foreign keys. */
  record Found(
      String source,
      int tag,
      String id,
      long born,
      long version,
      String code,
      int note,
      String refs) {}

  private static final String EVERYTHING =
      Stream.concat(
              Stream.of(GraphTable.values()).map(GraphDatabase::select),
              Stream.of(GraphPairing.values()).map(GraphDatabase::select))
          .collect(Collectors.joining(" union all "));

  private final Database db;
  private final String caseBlind;
  private final Flux<Found> everything;

  /**
   * Makes the tables. Cascading foreign keys silently take a child whose owner goes too soon, and
   * the others refuse to let an owner go whose child was forgotten.
   */
  GraphDatabase(Database db, String caseBlind, boolean cascading) {
    this.db = db;
    this.caseBlind = caseBlind;
    this.everything = db.sql(EVERYTHING).as(Found.class).all();
    execute("create sequence births");
    Stream.of(GraphTable.values()).forEach(this::create);
    for (GraphTie tie : GraphTie.values()) {
      execute(
          "alter table %s add foreign key (%s) references %s (%s)%s"
              .formatted(
                  tie.child.sqlName(),
                  columns(tie.foreignKey()),
                  tie.parent.sqlName(),
                  columns(tie.key()),
                  cascade(cascading && tie.owns())));
    }
    for (GraphPairing pairing : GraphPairing.values()) {
      // A class with no relation back cannot know of the links to it.
      execute(
          "create table %s (%s, %s, primary key (%s_id, %s_id))"
              .formatted(
                  pairing.sqlName(),
                  linkColumn(pairing.owner, cascading),
                  linkColumn(pairing.target, cascading || pairing.back == null),
                  pairing.owner.sqlName(),
                  pairing.target.sqlName()));
    }
  }

  void empty() {
    execute("update firm set star_id = null");
    execute("update folder set folder_id = null, peer_id = null");
    execute("update piece set twin_id = null");
    execute("update clerk set boss_id = null");
    Stream.of(
            "folder_label",
            "firm_piece",
            "bin_folder",
            "clerk",
            "payment",
            "label",
            "seal",
            "piece",
            "bin",
            "remark",
            "line",
            "folder",
            "firm")
        .forEach(table -> execute("delete from " + table));
  }

  /**
   * Checks every table. The model learns only what the database alone decides: a new row's
   * generated key and birth, and how foreign keys are spelled.
   */
  void assertHolds(GraphModel model, GraphModel before) {
    List<Found> found = await(everything);
    for (Found each : found) {
      Row row = model.row(each.tag);
      if (row != null) {
        learn(row, each, before.row(each.tag));
      }
    }
    List<String> expected =
        Stream.concat(
                model.rows.values().stream().map(row -> expected(model, row)),
                model.pairs.stream().map(pair -> expected(model, pair)))
            .map(GraphDatabase::line)
            .sorted()
            .toList();
    List<String> stored = found.stream().map(GraphDatabase::line).sorted().toList();
    if (!stored.equals(expected)) {
      List<String> surplus = new ArrayList<>(stored);
      expected.forEach(surplus::remove);
      throw new AssertionError(
          "The tables lack %s\nand instead have %s"
              .formatted(
                  expected.stream().filter(line -> !stored.contains(line)).toList(), surplus));
    }
  }

  /** A value as the database compares it. */
  static String plain(Object value) {
    return Objects.toString(value, "").replace(" ", "").toLowerCase(Locale.ROOT);
  }

  private static void learn(Row row, Found found, Row old) {
    if (row.isNew()) {
      row.born = found.born;
      row.id = row.id == null ? Long.valueOf(found.id) : row.id;
    } else if (row.version == old.version
        && row.table.hasVersion()
        && !found.refs.equals(old.spelling)) {
      // A foreign key that is written in another spelling is a change to its row.
      row.version++;
    }
    row.spelling = found.refs;
  }

  private static Found expected(GraphModel model, Row row) {
    Map<String, Object> values = model.values(row);
    String refs =
        references(row.table).stream()
            .map(name -> plain(values.get(name)) + "/")
            .collect(Collectors.joining());
    return new Found(
        row.table.sqlName(),
        row.tag,
        plain(row.id),
        row.isNew() ? 0 : row.born,
        row.version,
        row.code,
        row.note,
        refs + (row.table != GraphTable.PAYMENT ? "" : row.isCard() ? "Card" : "Cash"));
  }

  private static Found expected(GraphModel model, Pair pair) {
    return new Found(
        pair.pairing().sqlName(),
        0,
        plain(model.row(pair.owner()).id),
        0,
        0,
        null,
        0,
        plain(model.row(pair.target()).id));
  }

  private static String line(Found row) {
    return row.source
        + " #"
        + row.tag
        + " id="
        + plain(row.id)
        + " born="
        + row.born
        + " v"
        + row.version
        + " code="
        + plain(row.code)
        + " note="
        + row.note
        + " refs="
        + plain(row.refs);
  }

  private static String select(GraphTable table) {
    String refs =
        references(table).stream()
            .map(name -> column(name) + ", '/', ")
            .collect(Collectors.joining());
    return "select '%s' as source, tag, concat(id, '') as id, born, version, concat(code, '') as code, note, concat(%s%s, '') as refs from %s"
        .formatted(
            table.sqlName(), refs, table == GraphTable.PAYMENT ? "kind" : "''", table.sqlName());
  }

  private static String select(GraphPairing pairing) {
    return "select '%s', 0, concat(%s_id, ''), 0, 0, '', 0, concat(%s_id, '') from %s"
        .formatted(
            pairing.sqlName(),
            pairing.owner.sqlName(),
            pairing.target.sqlName(),
            pairing.sqlName());
  }

  private static List<String> references(GraphTable table) {
    return GraphTie.from(table).stream().flatMap(tie -> tie.foreignKey().stream()).toList();
  }

  private void create(GraphTable table) {
    String own =
        switch (table) {
          case FIRM -> "star_id bigint, unique (tag)";
          case FOLDER -> "firm_id bigint, folder_id bigint, peer_id bigint";
          case LINE -> "firm_id bigint not null";
          case REMARK -> "firm_id bigint, line_id bigint";
          case BIN -> "firm_tag int";
          case PIECE -> "bin_id varchar(8) not null, twin_id " + caseBlind;
          case SEAL -> "firm_id bigint unique";
          case PAYMENT -> "kind varchar(9) not null, folder_id bigint, label_code " + caseBlind;
          case CLERK -> "folder_id bigint, boss_id bigint, firm_id bigint unique";
          case LABEL -> "check (note >= 0)";
        };
    execute(
        ("create table %s (id %s%s, tag int not null, code %s%s, note int not null, version bigint default 0 not null,"
                + " born bigint default nextval('births') not null, %s, primary key (%sid), unique (%scode))")
            .formatted(
                table.sqlName(),
                keyType(table),
                table.generatesKeys() ? " generated by default as identity" : " not null",
                table == GraphTable.LABEL ? caseBlind : "varchar(9)",
                table.requiresCode() ? " not null" : "",
                own,
                table == GraphTable.LINE ? "firm_id, " : "",
                table == GraphTable.PAYMENT ? "folder_id, " : ""));
  }

  private String linkColumn(GraphTable table, boolean cascading) {
    return "%s_id %s not null references %s (id)%s"
        .formatted(table.sqlName(), keyType(table), table.sqlName(), cascade(cascading));
  }

  private String keyType(GraphTable table) {
    return table == GraphTable.BIN ? "char(8)" : table == GraphTable.PIECE ? caseBlind : "bigint";
  }

  private static String cascade(boolean cascading) {
    return cascading ? " on delete cascade" : "";
  }

  private static String columns(List<String> properties) {
    return properties.stream().map(GraphDatabase::column).collect(Collectors.joining(", "));
  }

  private static String column(String property) {
    return property.replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  private void execute(String sql) {
    await(db.sql(sql).execute());
  }
}

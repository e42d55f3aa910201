package dev.sluice.documents.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Database;
import dev.sluice.catalog.TableInfo;
import dev.sluice.local.LocalPostgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;

/** An empty database of a test's own, with short ways to speak to it. */
@NullUnmarked
final class Scratch implements AutoCloseable {
  private static final AtomicInteger NAMES = new AtomicInteger();

  final Database db;
  final boolean postgres;

  Scratch(String kind) {
    postgres = kind.equals("postgresql");
    db =
        Database.connect(
            postgres
                ? LocalPostgres.freshDatabase()
                : "r2dbc:h2:mem:///tables" + NAMES.incrementAndGet());
  }

  static ImportSource source(String text) {
    return ImportSource.of(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  static RowFormat format(String name) {
    return name.equals("csv")
        ? RowFormat.csv()
        : name.equals("xml") ? RowFormat.xml() : RowFormat.jsonLines();
  }

  static String text(TableExport export, RowFormat format) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (ByteBuffer buffer : export.write(format).collectList().block()) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      out.writeBytes(bytes);
    }
    return out.toString(UTF_8);
  }

  static ImportResult load(TableImport load, String text, RowFormat format) {
    try (ImportSource source = source(text)) {
      return load.load(source, format).block();
    }
  }

  void run(String... statements) {
    Stream.of(statements).forEach(sql -> db.sql(sql).execute().block());
  }

  long number(String sql) {
    return db.sql(sql).as(Long.class).one().block();
  }

  /** A table as CSV with plain line ends. */
  String csv(String table) {
    return text(TableExport.ofTable(db, table), RowFormat.csv()).replace("\r\n", "\n");
  }

  TableInfo info(String table) {
    return StoredTable.find(db, table).block().info();
  }

  @Override
  public void close() {
    db.close();
  }
}

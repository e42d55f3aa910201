package dev.sluice.postgresql;

import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Write;
import dev.sluice.postgresql.cells.CopyEncoder;
import io.r2dbc.postgresql.api.PostgresqlException;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Inserts by binary COPY, where that does just what {@code INSERT} would. */
final class CopyInsert implements Bulk.Insert {
  private final PostgresSession session;

  private final String sql;
  private final CopyEncoder encoder;
  private final Pattern failedLine;

  CopyInsert(PostgresSession session, Syntax syntax, Write write, CopyEncoder encoder) {
    this.session = session;

    this.encoder = encoder;
    this.sql =
        "COPY %s (%s) FROM STDIN (FORMAT binary)"
            .formatted(syntax.quote(write.table()), syntax.names(write.written()));
    this.failedLine =
        Pattern.compile(
            "COPY " + Pattern.quote(write.table().name()) + ", \\p{L}+ ([1-9]\\d{0,8})\\b");
  }

  @Override
  public String sql() {
    return sql;
  }

  @Override
  public Mono<Long> prepare(List<@Nullable Object[]> rows) {
    return session.copy(sql, encoder.encode(rows));
  }

  /**
   * The outermost line of an error's context, in any language that keeps the order of its words.
   */
  @Override
  public OptionalInt failedRow(Throwable error) {
    String context =
        error instanceof PostgresqlException server
            ? server.getErrorDetails().getWhere().orElse("")
            : "";
    Matcher line = failedLine.matcher(context.substring(context.lastIndexOf('\n') + 1));
    return line.lookingAt()
        ? OptionalInt.of(Integer.parseInt(line.group(1)) - 1)
        : OptionalInt.empty();
  }
}

package dev.sluice.h2;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.SqlType;
import io.r2dbc.spi.Blob;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.Parameters;
import io.r2dbc.spi.Readable;
import io.r2dbc.spi.Result;
import io.r2dbc.spi.RowMetadata;
import io.r2dbc.spi.Statement;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.api.Interval;
import org.h2.util.JSR310Utils;
import org.h2.value.ValueInterval;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Calls H2 through the R2DBC interfaces, so that a caller's own wrapper sees every statement. It is
 * slower than {@link EngineLink}, cannot stop a statement, and reads a large value into memory
 * whole.
 */
final class DriverLink implements Link {
  private static final Sql ZONE =
      Sql.of(
          "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'TIME ZONE'");

  private static final Pattern SETS_ZONE = Pattern.compile("(?i)\\bset\\s+time\\s+zone\\b");

  private final Connection connection;

  /** The texts of the queries whose results are open. */
  private final Set<String> open = new HashSet<>();

  private @Nullable String knownZone;

  DriverLink(Connection connection) {
    this.connection = connection;
  }

  /** The driver does its work within {@code subscribe}, on this thread, which may block. */
  static <T> @Nullable T await(Publisher<T> work) {
    return Flux.from(work).blockLast();
  }

  @Override
  public long execute(Sql sql) {
    if (SETS_ZONE.matcher(sql.text()).find()) {
      knownZone = null;
    }
    Flux<Long> counts =
        results(unused(sql))
            .concatMap(
                result ->
                    result.<Long>flatMap(
                        part ->
                            Mono.just(
                                part instanceof Result.UpdateCount count ? count.value() : 1L)));
    return requireNonNull(await(counts.reduce(0L, Long::sum)));
  }

  @Override
  public Rows query(Sql sql) {
    Sql own = unused(sql);
    List<Result> results = requireNonNull(await(results(own).collectList()));
    DriverRows rows = new DriverRows(own.text());
    rows.remaining =
        Flux.fromIterable(results)
            .concatMap(result -> result.map(rows::copy))
            .toIterable(16)
            .iterator();
    open.add(own.text());
    return rows;
  }

  @Override
  public String zone() {
    if (knownZone == null) {
      Rows setting = query(ZONE);
      knownZone = setting.next() ? (String) setting.get(0, null) : null;
      setting.close();
    }
    return requireNonNull(knownZone);
  }

  @Override
  public void setZone(String zone) {
    execute(Sql.of("SET TIME ZONE '" + zone + "'"));
    knownZone = zone;
  }

  @Override
  public void setAutoCommit(boolean on) {
    await(connection.setAutoCommit(on));
  }

  @Override
  public void commit() {
    await(connection.commitTransaction());
  }

  @Override
  public void rollback() {
    execute(Sql.of("ROLLBACK"));
  }

  @Override
  public void setSavepoint(String name) {
    await(connection.createSavepoint(name));
  }

  @Override
  public void rollbackTo(String savepoint) {
    await(connection.rollbackTransactionToSavepoint(savepoint));
  }

  /**
   * The driver lets H2 reuse a command at once, and running it again closes its last result. H2
   * finds a command by its text, so a comment makes it another.
   */
  private Sql unused(Sql sql) {
    String text = sql.text();
    for (int copy = 2; open.contains(text); copy++) {
      text = "/* " + copy + " */ " + sql.text();
    }
    return new Sql(text, sql.parameters());
  }

  /** A statement is cut at every semicolon, even in a literal; a batch is not. */
  private Flux<Result> results(Sql sql) {
    if (sql.parameters().isEmpty()) {
      return Flux.from(connection.createBatch().add(sql.text()).execute());
    }
    Statement statement = connection.createStatement(sql.text());
    for (int i = 0; i < sql.parameters().size(); i++) {
      Object value = sql.parameters().get(i).value();
      statement.bind(i, bindable(value, scaleOf(value)));
    }
    return Flux.from(statement.execute());
  }

  /** The driver fails on an array of decimals that differ in scale, so all take the largest. */
  private static int scaleOf(@Nullable Object value) {
    if (value instanceof Object[] elements) {
      return Stream.of(elements).mapToInt(DriverLink::scaleOf).max().orElse(0);
    }
    return value instanceof BigDecimal number ? Math.max(0, number.scale()) : 0;
  }

  private static Object bindable(@Nullable Object value, int scale) {
    if (value instanceof Object[] elements) {
      return Stream.of(elements).map(element -> bindable(element, scale)).toArray();
    } else if (value instanceof BigDecimal number) {
      return number.setScale(scale, RoundingMode.UNNECESSARY);
    } else if (value instanceof SpooledUpload upload) {
      return Blob.from(Binary.of(upload.file()).read());
    }
    return value == null ? Parameters.in(String.class) : value;
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      return bytes;
    } else if (value instanceof Interval interval) {
      if (interval.getQualifier().isYearMonth()) {
        return interval.toString();
      }
      return JSR310Utils.valueToDuration(
          ValueInterval.from(
              interval.getQualifier(),
              interval.isNegative(),
              interval.getLeading(),
              interval.getRemaining()));
    } else if (value instanceof OffsetDateTime time) {
      // The driver gives the nearest OffsetDateTime for the instants that stand for "never".
      return time.toLocalDateTime().equals(LocalDateTime.MAX)
          ? Instant.MAX
          : time.toLocalDateTime().equals(LocalDateTime.MIN) ? Instant.MIN : time.toInstant();
    } else if (value instanceof Object[] elements) {
      return Stream.of(elements).map(DriverLink::plain).toArray();
    }
    return value;
  }

  private final class DriverRows implements Rows {
    private @Nullable String text;
    private Iterator<@Nullable Object[]> remaining = Collections.emptyIterator();
    private List<String> names = List.of();
    private List<String> types = List.of();
    private @Nullable Object[] current = new Object[0];

    DriverRows(String text) {
      this.text = text;
    }

    @Nullable Object[] copy(Readable row, RowMetadata metadata) {
      if (names.isEmpty()) {
        types =
            metadata.getColumnMetadatas().stream()
                .map(column -> PortableForms.typeName(column.getType().getName()))
                .toList();
        names =
            metadata.getColumnMetadatas().stream()
                .map(column -> PortableForms.name(column.getName()))
                .toList();
      }
      return IntStream.range(0, names.size()).mapToObj(i -> plain(row.get(i))).toArray();
    }

    @Override
    public boolean next() {
      boolean found = remaining.hasNext();
      if (found) {
        current = remaining.next();
      }
      return found;
    }

    @Override
    public List<String> names() {
      return names;
    }

    @Override
    public String typeName(int index) {
      return types.get(index);
    }

    @Override
    public @Nullable Object get(int index, @Nullable SqlType wanted) {
      return PortableForms.value(current[index], wanted);
    }

    @Override
    public @Nullable InputStream content() {
      return current[0] instanceof byte[] bytes ? new ByteArrayInputStream(bytes) : null;
    }

    @Override
    public void close() {
      remaining = Collections.emptyIterator();
      open.remove(text);
      text = null;
    }
  }
}

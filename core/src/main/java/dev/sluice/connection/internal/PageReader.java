package dev.sluice.connection.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.internal.values.Weights;
import dev.sluice.seal.Seal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Reads one result a page at a time. Rows become objects while the driver holds them, and reach a
 * subscriber only once their page is whole and the connection's turn is given back.
 */
final class PageReader<R> implements Consumer<Row>, Row {
  private static final int FIRST_FETCH = 32;
  private static final int FIRST_PAGE = 1024;
  private static final int LATER_PAGES = 8192;
  private static final long PAGE_BYTES = 2 << 20;

  /** A driver reads some hundred rows ahead of demand, which past this width is too much memory. */
  private static final long WIDE_ROW = 32 << 10;

  private final Function<Row, R> reader;
  private final Cursor cursor;
  private List<R> page = new ArrayList<>();
  private @Nullable Row current;
  private @Nullable RuntimeException failure;
  private long pageBytes;
  private long rows;
  private long bytes;
  private volatile boolean more = true;

  PageReader(Function<Row, R> reader, Function<Consumer<Row>, Cursor> open) {
    this.reader = reader;
    this.cursor = open.apply(this);
  }

  /** Reads the whole result as one page. */
  Mono<Boolean> readAll() {
    return cursor.fetch(Integer.MAX_VALUE);
  }

  /** Reads until the page is full or the result ends, and emits whether more may follow. */
  Mono<Boolean> readPage() {
    int limit = rows == 0 ? FIRST_PAGE : LATER_PAGES;
    return fill(limit);
  }

  /** Hands over the page that was read, or throws what went wrong with one of its rows. */
  List<R> take() {
    if (failure != null) {
      throw failure;
    }
    List<R> taken = page;
    page = new ArrayList<>();
    pageBytes = 0;
    return taken;
  }

  Cursor cursor() {
    return cursor;
  }

  boolean hasMore() {
    return more;
  }

  boolean isWide() {
    return cursor.readsAhead() && bytes > rows * WIDE_ROW;
  }

  long rows() {
    return rows;
  }

  /** Fetches grow with what is known of the rows' width, so that no guess can flood memory. */
  private Mono<Boolean> fill(int limit) {
    long width =
        Math.max(page.isEmpty() ? 1 : pageBytes / page.size(), rows == 0 ? 1 : bytes / rows);
    long room = Math.min(limit - page.size(), (PAGE_BYTES - pageBytes) / Math.max(1, width));
    if (room <= 0 && !page.isEmpty()) {
      return Mono.just(true);
    }
    int count =
        (int) (rows == 0 ? FIRST_FETCH / 2 : Math.max(1, Math.min(room, rows * FIRST_FETCH)));
    return fetch(count)
        .flatMap(mayFollow -> mayFollow && failure == null ? fill(limit) : Mono.just(mayFollow));
  }

  private Mono<Boolean> fetch(int count) {
    return cursor.fetch(count).doOnNext(mayFollow -> more = mayFollow);
  }

  @Override
  public void accept(Row row) {
    if (failure != null) {
      return;
    }
    try {
      current = row;
      page.add(reader.apply(this));
      rows++;
    } catch (Throwable e) {
      failure = Seal.signallable(e);
    }
  }

  @Override
  public List<String> names() {
    return requireNonNull(current).names();
  }

  @Override
  public @Nullable Object get(int index, @Nullable SqlType wanted) {
    Object value = requireNonNull(current).get(index, wanted);
    long weight = Weights.of(value);
    pageBytes += weight;
    bytes += weight;
    return value;
  }

  @Override
  public String typeName(int index) {
    return requireNonNull(current).typeName(index);
  }
}

package dev.sluice.postgresql.wire;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.postgresql.cells.BoundValues;
import dev.sluice.postgresql.cells.WireRow;
import dev.sluice.postgresql.wire.PreparedStatements.Prepared;
import io.netty.buffer.ByteBuf;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * One statement, from its first request to the end of its result. Rows flow as the server finds
 * them, held back by TCP, or wait in a portal of the open transaction, where each fetch is a
 * request.
 */
final class DirectStatement implements Cursor, Exchange {
  private enum Step {
    /** Learns the columns, so that a long result comes in binary from its first row. */
    DESCRIBE,
    RUN,
    CONTINUE,
    /** Ends a transaction whose first statement was stale, so that both can be tried again. */
    UNDO,
    CLOSE
  }

  /** The server starts on the first piece while the others are being written. */
  private static final int COPY_PIECE = 60 << 10;

  private final DirectLink link;
  private final Wire wire;
  private final String sql;
  private final @Nullable BoundValues values;
  private final @Nullable ByteBuf copied;
  private final boolean inPortal;
  private @Nullable Consumer<Row> consumer;

  private @Nullable Step step;
  private Reply reply;
  private @Nullable MonoSink<Boolean> fetch;
  private long wanted;
  private boolean underWay;
  private boolean ended;
  private @Nullable Throwable failure;
  private @Nullable WireRow row;

  private String portal = "";
  private String name = "";
  private @Nullable Prepared reused;
  private long schemaVersion;
  private @Nullable String begin;
  private boolean repeatable;
  private boolean fresh;

  /**
   * @param values null to send the text as it is, which may then be a script
   * @param copied the data of a COPY
   */
  DirectStatement(
      DirectLink link,
      String sql,
      @Nullable BoundValues values,
      @Nullable ByteBuf copied,
      boolean inPortal,
      @Nullable Consumer<Row> consumer) {
    this.link = link;
    this.wire = link.wire;
    this.sql = sql;
    this.values = values;
    this.copied = copied;
    this.inPortal = inPortal;
    this.consumer = consumer;
    this.reply = new Reply(wire.driver, sql);
  }

  Reply reply() {
    return reply;
  }

  @Override
  public Mono<Boolean> fetch(int rows) {
    return Mono.create(
        sink ->
            wire.onEventLoop(() -> ask(sink, rows == Integer.MAX_VALUE ? Long.MAX_VALUE : rows)));
  }

  @Override
  public Mono<Void> close() {
    return Mono.<Boolean>create(sink -> wire.onEventLoop(() -> giveUp(sink)))
        // The statement's own failure is an end like any other.
        .onErrorComplete(error -> reply.error != null)
        .then();
  }

  @Override
  public boolean readsAhead() {
    return false;
  }

  @Override
  public void write(Messages out) {
    reply = new Reply(wire.driver, sql);
    link.closeUnused(out);
    switch (requireNonNull(step)) {
      case DESCRIBE, RUN -> start(out);
      case CONTINUE -> out.execute(portal, limit()).sync();
      case UNDO -> out.query("ROLLBACK");
      case CLOSE -> out.closePortal(portal).sync();
    }
  }

  /** A server that has refused the COPY ignores its data, so that need not wait for an answer. */
  @Override
  public void written() {
    ByteBuf data = copied;
    if (data != null) {
      for (int at = data.readerIndex(); at < data.writerIndex(); at += COPY_PIECE) {
        ByteBuf piece = data.slice(at, Math.min(COPY_PIECE, data.writerIndex() - at));
        wire.append(out -> out.copyData(piece));
      }
      wire.append(Messages::copyDone);
    }
  }

  @Override
  public boolean take(MessageReader message) {
    if (message.type() == 'D') {
      return takeRow(message);
    }
    reply.take(message);
    if (message.type() == 'T') {
      row = new WireRow(requireNonNull(reply.columns), false);
    } else if (message.type() == 'G' && copied == null) {
      wire.append(Messages::refuseCopy);
    }
    return true;
  }

  @Override
  public void caughtUp() {
    if (wanted == 0 && !inPortal) {
      answer();
    }
  }

  @Override
  public void end(@Nullable Throwable lost) {
    underWay = false;
    Throwable error = reply.error != null ? reply.error : lost;
    if (reply.parsed && !name.isEmpty()) {
      Prepared made =
          new Prepared(
              name,
              reply.columns,
              reply.described ? schemaVersion : -1,
              System.nanoTime(),
              requireNonNull(values).infers());
      wire.statements.add(key(), made);
      reused = step == Step.DESCRIBE ? made : null;
    }
    if (error == null && (step == Step.DESCRIBE || step == Step.UNDO)) {
      fresh = true;
      reused = step == Step.UNDO ? null : reused;
      link.beginWithNext(step == Step.UNDO ? begin : null);
      send(Step.RUN);
    } else if (error != null
        && lost == null
        && step == Step.RUN
        && reused != null
        && !reply.bound
        && !fresh) {
      afterStale(error);
    } else if (error == null
        && inPortal
        && step != Step.CLOSE
        && !reply.suspended
        && !link.closesLater(portal)) {
      send(Step.CLOSE);
    } else {
      finish(error);
    }
  }

  private void ask(MonoSink<Boolean> sink, long rows) {
    fetch = sink;
    wanted = rows;
    if (ended) {
      answer();
    } else if (underWay) {
      wire.read();
    } else {
      send(step == null ? Step.RUN : Step.CONTINUE);
    }
  }

  private void giveUp(MonoSink<Boolean> sink) {
    consumer = null;
    if (step == null || ended) {
      sink.success();
    } else if (inPortal) {
      fetch = sink;
      send(Step.CLOSE);
    } else {
      ask(sink, Long.MAX_VALUE);
    }
  }

  private void send(Step next) {
    step = next;
    underWay = true;
    wire.send(this);
  }

  private void start(Messages out) {

    String pending = link.takeBegin();
    begin = pending != null ? pending : begin;
    repeatable = !wire.driver.inTransaction();
    reply.begins = pending != null;
    if (values == null) {
      out.query(pending == null ? sql : pending + ";" + sql);

      return;
    } else if (pending != null) {
      out.parse("", pending, new int[0]).bind("", "", BoundValues.NONE, null).execute("", 0);
    }
    if (!fresh) {
      reused = wire.statements.find(key());
    }
    name =
        reused != null
            ? reused.name()
            : wire.statements.keepsAny() ? wire.statements.newName() : "";
    portal = inPortal ? wire.statements.newName() : "";
    if (reused == null) {
      schemaVersion = SchemaVersion.current();
      out.parse(name, sql, values.types());
      if (!name.isEmpty() && wanted != Long.MAX_VALUE) {
        step = Step.DESCRIBE;
        out.describeStatement(name).sync();
        return;
      }
      out.bind(portal, name, values, null).describePortal(portal);
    } else {
      row = reused.columns() == null ? null : new WireRow(reused.columns(), true);
      out.bind(portal, name, values, reused.columns());
    }
    out.execute(portal, limit()).sync();
  }

  /** The server checks a statement against the schema as it binds it, before it has any effect. */
  private void afterStale(Throwable error) {
    boolean stale = SchemaVersion.mayBeStale(error);
    // A value may be refused only by the type that its column had.
    boolean refusedValue =
        requireNonNull(reused).infers()
            && String.valueOf(requireNonNull(reply.error).getSqlState()).startsWith("22");
    wire.statements.forget(key());
    if (stale) {
      SchemaVersion.raise();
    }
    if (!repeatable || !(stale || refusedValue)) {
      finish(stale ? new SchemaVersion.StaleStatementException(error) : error);
    } else {
      fresh = true;
      reused = null;
      send(begin == null ? Step.RUN : Step.UNDO);
    }
  }

  private boolean takeRow(MessageReader message) {
    if (wanted == 0 && !inPortal) {
      return false;
    }
    Consumer<Row> target = consumer;
    if (target != null) {
      target.accept(
          requireNonNull(row)
              .at(
                  message.bytes(),
                  message.start() + MessageReader.HEADER,
                  message.start() + message.length()));
    }
    wanted -= wanted == Long.MAX_VALUE ? 0 : 1;
    return true;
  }

  private void finish(@Nullable Throwable error) {
    failure = error;
    ended = error != null || !reply.suspended;
    answer();
  }

  private void answer() {
    MonoSink<Boolean> waiting = fetch;
    fetch = null;
    if (waiting != null && failure != null) {
      waiting.error(failure);
    } else if (waiting != null) {
      waiting.success(!ended);
    }
  }

  private int limit() {
    return inPortal && wanted != Long.MAX_VALUE ? (int) wanted : 0;
  }

  private PreparedStatements.Key key() {
    return new PreparedStatements.Key(sql, requireNonNull(values).types());
  }
}

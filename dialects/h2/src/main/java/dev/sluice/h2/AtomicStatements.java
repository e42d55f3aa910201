package dev.sluice.h2;

import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import io.r2dbc.spi.Connection;
import java.util.function.Consumer;
import java.util.function.Function;
import org.h2.api.ErrorCode;
import org.h2.message.DbException;

/**
 * Runs statements so that one which fails or is interrupted stores nothing. H2 by itself keeps what
 * a failed query has written, commits a script statement by statement, and cannot stop a wait for a
 * lock. So each statement gets a transaction of its own, or a savepoint in the open one.
 */
final class AtomicStatements {
  private static final String SAVEPOINT = "sluice_statement";

  private final Connection connection;
  private final Link link;
  private final UtcStatements utc;
  private boolean running;
  private boolean ownsTransaction;
  private boolean interrupted;
  private boolean givenUp;
  private volatile boolean deadlocked;

  AtomicStatements(Connection connection) {
    this.connection = connection;
    this.link = EngineLink.beneath(connection).orElseGet(() -> new DriverLink(connection));
    // A wrapper need not see the zone being asked for and set.
    this.utc = new UtcStatements(EngineLink.beneath(Session.physical(connection)).orElse(link));
  }

  long execute(Sql sql) {
    return run(sql, link::execute, count -> {});
  }

  Link.Rows query(Sql sql) {
    return run(sql, link::query, Link.Rows::close);
  }

  /** Whether a transaction is open that outlasts the running statement. */
  synchronized boolean inTransaction() {
    return !ownsTransaction && !connection.isAutoCommit();
  }

  /** Fails the running statement, if there is one. It does not block. */
  synchronized void interrupt() {
    if (running) {
      interrupted = true;
      link.interrupt();
    }
  }

  /** Fails the running statement and every later one. */
  synchronized void giveUp() {
    givenUp = true;
    interrupt();
  }

  synchronized boolean isGivenUp() {
    return givenUp;
  }

  synchronized void requireUsable() {
    if (givenUp) {
      throw DbException.get(ErrorCode.OBJECT_CLOSED);
    }
  }

  private <R> R run(Sql sql, Function<Sql, R> statement, Consumer<R> discard) {
    boolean commits = start();
    boolean begun = false;
    R result = null;
    try {
      if (commits) {
        link.setAutoCommit(false);
      } else {
        link.setSavepoint(SAVEPOINT);
      }
      begun = true;
      result = utc.run(sql, statement);
      if (stop()) {
        throw DbException.get(ErrorCode.STATEMENT_WAS_CANCELED);
      } else if (commits) {
        link.commit();
      }
      return result;
    } catch (Throwable e) {
      stop();
      if (begun) {
        undo(commits, e);
      }
      if (result != null) {
        discard.accept(result);
      }
      H2Faults.attribute(e, sql);
      // A deadlock takes the savepoints with it, and is the error that a caller can act on.
      if (deadlocked && H2Faults.is(e, ErrorCode.SAVEPOINT_IS_INVALID_1)) {
        throw DbException.get(ErrorCode.DEADLOCK_1, e, "its savepoints are gone");
      }
      deadlocked = H2Faults.is(e, ErrorCode.DEADLOCK_1);
      throw e;
    } finally {
      finish(commits);
    }
  }

  /** Gives whether the statement must commit itself. */
  private synchronized boolean start() {
    requireUsable();
    ownsTransaction = connection.isAutoCommit();
    running = true;
    return ownsTransaction;
  }

  /** Ends the time in which the statement can be interrupted, and gives whether it was. */
  private synchronized boolean stop() {
    boolean was = interrupted;
    running = false;
    interrupted = false;
    if (was) {
      link.forgetInterrupt();
    }
    return was;
  }

  private void undo(boolean commits, Throwable failure) {
    try {
      // H2 has doomed a deadlock's transaction, but rolls it back only if the statement is no
      // query.
      if (commits || H2Faults.is(failure, ErrorCode.DEADLOCK_1) || !rolledBackToSavepoint()) {
        link.rollback();
      }
    } catch (Throwable e) {
      giveUp();
      failure.addSuppressed(e);
    }
  }

  /** DDL in a script commits and drops the savepoint, which leaves nothing older to keep. */
  private boolean rolledBackToSavepoint() {
    try {
      link.rollbackTo(SAVEPOINT);
      return true;
    } catch (RuntimeException gone) {
      return false;
    }
  }

  /** Autocommit stays off after a failed rollback, or the next statement would commit its work. */
  private void finish(boolean commits) {
    try {
      if (connection.isAutoCommit() != commits && !(commits && isGivenUp())) {
        link.setAutoCommit(commits);
      }
    } finally {
      synchronized (this) {
        ownsTransaction = false;
      }
    }
  }
}

package dev.sluice.postgresql.wire;

import dev.sluice.postgresql.cells.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The statements that one connection has prepared, of which the least recently used are closed. */
final class PreparedStatements {
  private static final int DEFAULT_SIZE = 256;

  /**
   * The server keeps the type that it inferred for a parameter even if the column changes, and may
   * not complain. So such a statement is parsed anew this often, which costs next to nothing.
   */
  private static final long INFERENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A text with the types of its parameters. */
  @SuppressWarnings("ArrayRecordComponent") // Both methods are overridden.
  record Key(String sql, int[] types) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && sql.equals(key.sql) && Arrays.equals(types, key.types);
    }

    @Override
    public int hashCode() {
      return sql.hashCode();
    }
  }

  /** One on the server, with the columns that it gives, if any. */
  record Prepared(
      String name, @Nullable Columns columns, long schemaVersion, long parsedAt, boolean infers) {}

  /** A pooler may pass a server's connection to another client, who must not find its own names. */
  private final String prefix =
      "sluice_" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + "_";

  private final Map<Key, Prepared> byKey = new LinkedHashMap<>(64, 0.75f, true);
  private final List<String> toClose = new ArrayList<>();
  private final int size;
  private long names;
  private long trustedSince = System.nanoTime();

  /** A negative size stands for the default, and 0 keeps none. */
  PreparedStatements(int size) {
    this.size = size < 0 ? DEFAULT_SIZE : size;
  }

  boolean keepsAny() {
    return size > 0;
  }

  /** A name that no statement or portal has. */
  String newName() {
    return prefix + ++names;
  }

  @Nullable Prepared find(Key key) {
    Prepared found = byKey.get(key);
    boolean current =
        found != null
            && found.schemaVersion == SchemaVersion.current()
            && (!found.infers
                || (found.parsedAt - trustedSince > 0
                    && System.nanoTime() - found.parsedAt < INFERENCE_NANOS));
    return current ? found : null;
  }

  void add(Key key, Prepared statement) {
    close(byKey.put(key, statement));
    if (byKey.size() > size) {
      close(byKey.remove(byKey.keySet().iterator().next()));
    }
  }

  void forget(Key key) {
    close(byKey.remove(key));
  }

  /** The same names may now mean other tables, and so other types. */
  void distrustInference() {
    trustedSince = System.nanoTime();
  }

  void closeUnused(Messages out) {
    toClose.forEach(out::closeStatement);
    toClose.clear();
  }

  private void close(@Nullable Prepared statement) {
    if (statement != null) {
      toClose.add(statement.name);
    }
  }
}

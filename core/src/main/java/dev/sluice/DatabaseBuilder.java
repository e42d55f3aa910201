package dev.sluice;

import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionLender;
import dev.sluice.connection.internal.Connections;
import dev.sluice.connection.internal.Endpoint;
import dev.sluice.connection.internal.StatementLog;
import dev.sluice.connection.internal.Statements;
import dev.sluice.error.TimedOutException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.CreatedBy;
import dev.sluice.mapping.JsonCodec;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.UpdatedBy;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.facts.Targets;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** The settings of a {@link Database}. End with {@link #connect} or {@link #of}. */
public final class DatabaseBuilder {
  /** The longest array that every database takes. */
  private static final int MAX_CHUNK_ROWS = 65_536;

  private final List<StatementListener> listeners = new ArrayList<>();
  private Mappings mappings = Mappings.standard();
  private Clock clock = Clock.system(ZoneId.systemDefault());
  private @Nullable Function<ContextView, ? extends @Nullable Object> auditor;
  private int pipelined;
  private int chunkRows = 10_000;
  private long chunkBytes = 2 << 20;
  private Duration acquireLimit = Duration.ofSeconds(15);
  private @Nullable Boolean mergeLookups;
  private @Nullable Supplier<Endpoint> replica;
  private @Nullable Duration slowStatement;
  private @Nullable Duration stallLimit;
  private @Nullable TransactionLender lender;

  DatabaseBuilder() {}

  /** Starts from these mappings, converters and JSON codec, in place of any given so far. */
  public DatabaseBuilder mappings(Mappings all) {
    mappings = all;
    return this;
  }

  /** Adds the mapping of a class. */
  public DatabaseBuilder mapping(Mapping<?> mapping) {
    mappings = mappings.with(mapping);
    return this;
  }

  /** Adds a converter for every property and parameter of its type. */
  public DatabaseBuilder converter(Converter<?, ?> converter) {
    mappings = mappings.with(converter);
    return this;
  }

  /** Sets the codec of JSON properties. */
  public DatabaseBuilder json(JsonCodec codec) {
    mappings = mappings.with(codec);
    return this;
  }

  /** Sets the clock of created and updated timestamps. */
  public DatabaseBuilder clock(Clock clock) {
    this.clock = clock;
    return this;
  }

  /**
   * Sets who is writing, for {@link CreatedBy} and {@link UpdatedBy} properties. The function is
   * given the subscriber's context, and must not block. It gives a value of the property's type, or
   * an {@code Optional} or a {@code Publisher} of one. If it gives none, objects are written with
   * the values that they hold.
   */
  public DatabaseBuilder auditor(Function<ContextView, ? extends @Nullable Object> auditor) {
    this.auditor = auditor;
    return this;
  }

  /** Adds a listener to every statement. */
  public DatabaseBuilder listener(StatementListener listener) {
    listeners.add(listener);
    return this;
  }

  /** Logs a warning for each statement that takes this long or longer; for none unless set. */
  public DatabaseBuilder slowStatement(Duration threshold) {
    require(!threshold.isNegative(), "The threshold of a slow statement must not be negative.");
    slowStatement = threshold;
    return this;
  }

  /** Makes work join the transactions that a framework manages. */
  public DatabaseBuilder transactions(TransactionLender lender) {
    this.lender = lender;
    return this;
  }

  /** Sets the most rows in one statement of a batch: 10,000 unless set, and at most 65,536. */
  public DatabaseBuilder chunkRows(int rows) {
    require(rows > 0 && rows <= MAX_CHUNK_ROWS, "A chunk holds from 1 to 65,536 rows.");
    chunkRows = rows;
    return this;
  }

  /** Sets roughly how many bytes end a chunk early: 2 MiB unless set. */
  public DatabaseBuilder chunkBytes(long bytes) {
    require(bytes > 0, "The bytes of a chunk must be positive.");
    chunkBytes = bytes;
    return this;
  }

  /**
   * Sets the longest wait for a connection: 15 seconds unless set, here or by a URL's {@code
   * maxAcquireTime}.
   */
  public DatabaseBuilder acquireLimit(Duration limit) {
    require(!limit.isNegative() && !limit.isZero(), "The acquire limit must be positive.");
    acquireLimit = limit;
    return this;
  }

  /**
   * Sets how long the subscriber of a stream that holds a connection may ask for nothing. The
   * stream then fails with a {@link TimedOutException}, and its work is rolled back. There is no
   * limit unless one is set.
   */
  public DatabaseBuilder stallLimit(Duration limit) {
    require(!limit.isNegative() && !limit.isZero(), "The stall limit must be positive.");
    stallLimit = limit;
    return this;
  }

  /**
   * Sets whether {@code find} calls that wait for a connection share a statement. It is on for
   * {@link #connect}, and off for {@link #of}, whose factory may choose a database by each caller's
   * context.
   */
  public DatabaseBuilder mergeLookups(boolean merge) {
    mergeLookups = merge;
    return this;
  }

  /**
   * Lets the small reads of different callers share up to this many connections, on which none
   * waits for the answer to the one before; none unless set. It is for PostgreSQL, over a factory
   * that does not choose a database by each caller's context.
   */
  public DatabaseBuilder pipelineReads(int connections) {
    require(connections >= 0, "The number of connections must not be negative.");
    pipelined = connections;
    return this;
  }

  /** Sets where {@link Database#onReplica} goes, with a pool of its own. */
  public DatabaseBuilder replica(String url) {
    replica = () -> Endpoint.connect(url, acquireLimit);
    return this;
  }

  /** Sets where {@link Database#onReplica} goes, through the caller's factory or pool. */
  public DatabaseBuilder replica(ConnectionFactory factory) {
    replica = () -> Endpoint.of(factory, acquireLimit);
    return this;
  }

  /** As {@link Database#connect}, with these settings. */
  public Database connect(String url) {
    return build(Endpoint.connect(url, acquireLimit), true);
  }

  /** As {@link Database#of}, with these settings. */
  public Database of(ConnectionFactory factory) {
    return build(Endpoint.of(factory, acquireLimit), false);
  }

  private Database build(Endpoint primary, boolean mergeByDefault) {
    Endpoint standby = replica == null ? null : replica.get();
    Statements statements =
        new Statements(
            new Connections(
                primary.source(),
                standby == null ? null : standby.source(),
                lender,
                stallLimit,
                pipelined),
            List.copyOf(listeners),
            new StatementLog(slowStatement));
    StoreEnvironment environment =
        new StoreEnvironment(
            statements,
            mappings,
            clock,
            auditor,
            chunkRows,
            chunkBytes,
            Objects.requireNonNullElse(mergeLookups, mergeByDefault),
            new Targets());
    return new Database(
        environment,
        standby == null ? primary.close() : Mono.whenDelayError(primary.close(), standby.close()));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}

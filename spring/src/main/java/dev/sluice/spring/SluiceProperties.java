package dev.sluice.spring;

import dev.sluice.DatabaseBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The application's settings.
 *
 * @param schema What is done with the tables at startup.
 * @param types Classes whose tables that applies to, besides those whose stores are injected.
 * @param chunkRows Most rows in one statement of a batch; 10,000 unless set.
 * @param chunkBytes Size that ends a chunk of a batch early; 2MB unless set.
 * @param acquireLimit Longest wait for a connection; 15s unless set.
 * @param stallLimit Longest that the subscriber of a stream that holds a connection may ask for
 *     nothing; no limit unless set.
 * @param mergeLookups Whether lookups by key that wait for a connection share a statement. Unless
 *     set, they do if the connection factory is a pool.
 * @param slowStatement Duration from which a statement is logged as a warning.
 * @param repositories Whether Spring Data's reactive repositories are looked for in the
 *     application's packages.
 * @param problemDetails Whether errors that a client caused become problem responses.
 * @param observations Whether each statement is an observation, given an ObservationRegistry.
 */
@ConfigurationProperties("sluice")
record SluiceProperties(
    @DefaultValue("none") SchemaAction schema,
    @DefaultValue List<Class<?>> types,
    @Nullable Integer chunkRows,
    @Nullable DataSize chunkBytes,
    @Nullable Duration acquireLimit,
    @Nullable Duration stallLimit,
    @Nullable Boolean mergeLookups,
    @Nullable Duration slowStatement,
    @DefaultValue("true") boolean repositories,
    @DefaultValue("true") boolean problemDetails,
    @DefaultValue("true") boolean observations) {

  enum SchemaAction {
    /** Leave the tables alone. */
    NONE,
    /** Fail unless the tables suit the mappings. */
    VALIDATE,
    /** Make the tables that are missing. */
    CREATE,
    /** Bring the tables to the mappings, or fail if that could lose data. */
    MIGRATE
  }

  void applyTo(DatabaseBuilder builder) {
    Optional.ofNullable(chunkRows).ifPresent(builder::chunkRows);
    Optional.ofNullable(chunkBytes).map(DataSize::toBytes).ifPresent(builder::chunkBytes);
    Optional.ofNullable(acquireLimit).ifPresent(builder::acquireLimit);
    Optional.ofNullable(stallLimit).ifPresent(builder::stallLimit);
    Optional.ofNullable(mergeLookups).ifPresent(builder::mergeLookups);
    Optional.ofNullable(slowStatement).ifPresent(builder::slowStatement);
  }
}

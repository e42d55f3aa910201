package dev.sluice.table;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.Connections;
import dev.sluice.connection.internal.Statements;
import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.seal.Seal;
import dev.sluice.table.facts.Targets;
import io.r2dbc.spi.Connection;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * What every store of one database shares.
 *
 * @param auditor tells from a context who is writing
 * @param chunkRows the most rows in one statement of a batch
 * @param chunkBytes roughly the most bytes in one
 * @param mergesLookups whether lookups that wait for a connection may share a statement
 * @param targets what is known of the tables that are written
 */
public record StoreEnvironment(
    Statements statements,
    Mappings mappings,
    Clock clock,
    @Nullable Function<ContextView, ? extends @Nullable Object> auditor,
    int chunkRows,
    long chunkBytes,
    boolean mergesLookups,
    Targets targets) {
  public Dialect dialect() {
    return statements.dialect();
  }

  public Syntax syntax() {
    return statements.dialect().syntax();
  }

  public Connections connections() {
    return statements.connections();
  }

  /** The same database through a connection that the caller owns. */
  public StoreEnvironment on(Connection connection) {
    return new StoreEnvironment(
        statements.on(connection), mappings, clock, auditor, chunkRows, chunkBytes, false, targets);
  }

  /** The current time in the stored form of a timestamp property. */
  public Object now(Property timestamp) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.MICROS);
    return timestamp.type().kind() == Kind.INSTANT
        ? now
        : LocalDateTime.ofInstant(now, clock.getZone());
  }

  /**
   * Runs a write with who is making it, or with null if that is not known or the model does not
   * ask.
   */
  public <R> Mono<R> asAuthor(Model<?> model, Function<@Nullable Object, Mono<R>> write) {
    return asksForAuthor(model)
        ? author().flatMap(author -> write.apply(author.orElse(null)))
        : Mono.defer(() -> write.apply(null));
  }

  /** As {@link #asAuthor}, for a stream. */
  public <R> Flux<R> streamAsAuthor(Model<?> model, Function<@Nullable Object, Flux<R>> write) {
    return asksForAuthor(model)
        ? author().flatMapMany(author -> write.apply(author.orElse(null)))
        : Flux.defer(() -> write.apply(null));
  }

  /** Passes on a stored value, unless the database cannot hold it. */
  public @Nullable Object accepted(Object subject, @Nullable Object value) {
    String refusal = refusal(value);
    if (refusal != null) {
      String column =
          subject instanceof Property property ? " (column " + property.column().name() + ")" : "";
      throw new InvalidInputException("The value of " + subject + column + " " + refusal + ".");
    }
    return value;
  }

  /**
   * Cuts a stream into chunks that are bounded in rows and in bytes, asking for no more than they
   * take.
   */
  public <R> Flux<List<R>> chunks(Flux<R> rows, ToLongFunction<R> weight) {
    return Flux.defer(
        () -> {
          long[] filled = new long[2];
          return rows.bufferUntil(
              row -> {
                filled[1] += weight.applyAsLong(row);
                boolean full = ++filled[0] >= chunkRows || filled[1] >= chunkBytes;
                if (full) {
                  Arrays.fill(filled, 0);
                }
                return full;
              });
        });
  }

  private boolean asksForAuthor(Model<?> model) {
    return auditor != null && model.properties().stream().anyMatch(Property::isAuthor);
  }

  private Mono<Optional<Object>> author() {
    Mono<Object> author =
        Mono.deferContextual(
            context -> {
              Object given = requireNonNull(auditor).apply(context);
              Object answer = given instanceof Optional<?> optional ? optional.orElse(null) : given;
              return answer instanceof Publisher<?> later
                  ? Flux.<Object>from(later).next()
                  : Mono.justOrEmpty(answer);
            });
    return Seal.<Object>source(author).next().singleOptional();
  }

  private @Nullable String refusal(@Nullable Object value) {
    if (value instanceof Object[] elements) {
      return Stream.of(elements)
          .map(this::refusal)
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);
    } else if (value instanceof String text) {
      // Encoding would silently put a question mark in its place.
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (Character.isSurrogate(c)
            && !(++i < text.length() && Character.isSurrogatePair(c, text.charAt(i)))) {
          return "holds half of a surrogate pair at index "
              + (i - 1)
              + ", which is not valid Unicode";
        }
      }
    }
    return value == null ? null : dialect().refusal(value);
  }
}

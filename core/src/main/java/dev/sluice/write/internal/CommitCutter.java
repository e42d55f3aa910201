package dev.sluice.write.internal;

import dev.sluice.connection.internal.Timers;
import dev.sluice.error.InvalidInputException;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.Rejected;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Cuts a load's source into the units that it commits: by rows, by bytes, by time, and at its end.
 */
final class CommitCutter<T> {
  /**
   * The source rows of one commit.
   *
   * @param rejected those that were refused before they reached the database
   * @param failure why the source ended after these rows, if it failed
   */
  record Unit<T>(
      List<PendingRow<T>> rows, List<Rejected<T>> rejected, @Nullable Throwable failure) {
    int size() {
      return rows.size() + rejected.size();
    }
  }

  /** A row, a rejected row, the end of the source, or with none of those a tick of the clock. */
  private record Event<T>(
      @Nullable PendingRow<T> row,
      @Nullable Rejected<T> rejected,
      boolean last,
      @Nullable Throwable failure) {}

  private final RowPreparation<T> plan;
  private final LoadOptions<T> options;
  private final Duration delay;
  private final LoadWeigher weigher;
  private final long maxBytes;
  private long position;
  private Unit<T> unit = empty();
  private long bytes;
  private long since;

  CommitCutter(
      RowPreparation<T> plan,
      LoadOptions<T> options,
      LoadWeigher weigher,
      long maxBytes,
      long position) {
    this.weigher = weigher;
    this.plan = plan;
    this.options = options;
    this.delay = Timers.capped(options.commitAfter());
    this.maxBytes = maxBytes;
    this.position = position;
  }

  /** A failure of the source travels behind its last rows, so that they are still written. */
  Flux<Unit<T>> of(Publisher<? extends T> source) {
    Flux<Event<T>> rows =
        Flux.from(source)
            .map(this::planned)
            .concatWith(Mono.just(new Event<>(null, null, true, null)))
            .onErrorResume(error -> Mono.just(new Event<>(null, null, true, error)));
    Flux<Event<T>> ticks =
        Mono.delay(delay.dividedBy(4)).repeat().map(tick -> new Event<>(null, null, false, null));
    // Rows that wait here have not been weighed yet, so only one may.
    return Flux.merge(Flux.just(ticks, rows), 2, 1).takeUntil(Event::last).mapNotNull(this::add);
  }

  private Event<T> planned(T object) {
    long at = position++;
    try {
      return new Event<>(plan.row(object, at), null, false, null);
    } catch (InvalidInputException e) {
      if (options.rejectHandler().isEmpty()) {
        throw e;
      }
      return new Event<>(null, new Rejected<>(at, object, e), false, null);
    }
  }

  /** The unit that this event completes, if it does. */
  private @Nullable Unit<T> add(Event<T> event) {
    if (unit.size() == 0) {
      since = System.nanoTime();
    }
    boolean due = false;
    if (event.row != null) {
      unit.rows.add(event.row);
      bytes += weigher.of(event.row);
    } else if (event.rejected != null) {
      unit.rejected.add(event.rejected);
      bytes += weigher.ofRefused(event.rejected.object());
    } else {
      due = event.last || (unit.size() > 0 && System.nanoTime() - since >= delay.toNanos() / 4 * 3);
    }
    if (!due && unit.size() < options.commitEvery() && bytes < maxBytes) {
      return null;
    }
    Unit<T> whole = new Unit<>(unit.rows, unit.rejected, event.failure);
    unit = empty();
    bytes = 0;
    return whole;
  }

  private static <T> Unit<T> empty() {
    return new Unit<>(new ArrayList<>(), new ArrayList<>(), null);
  }
}

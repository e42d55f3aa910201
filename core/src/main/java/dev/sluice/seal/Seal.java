package dev.sluice.seal;

import dev.sluice.error.SluiceException;
import java.util.function.LongSupplier;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.util.context.ContextView;

/**
 * Keeps a caller's operators, demand and throwables from reaching into a call. Every publisher that
 * Sluice hands out passes {@code result}, and every one that it is given passes {@link #source}.
 */
public final class Seal {
  private Seal() {}

  /** A stream to hand out. */
  public static <T> Flux<T> result(Flux<T> call) {
    return new FluxOperator<T, T>(call) {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        new StreamBorder<T>(subscriber).open(call);
      }
    };
  }

  /** A value to hand out. The call runs to its end whether or not the value is asked for. */
  public static <T> Mono<T> result(Mono<T> call) {
    return new MonoOperator<T, T>(call) {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        new ValueBorder<T>(subscriber).open(call);
      }
    };
  }

  /** A caller's publisher, which signals as an error whatever it throws. */
  public static <T> Flux<T> source(Publisher<? extends T> given) {
    Flux<T> theirs = Flux.<T>from(given);
    return new FluxOperator<T, T>(theirs) {
      @Override
      public void subscribe(CoreSubscriber<? super T> subscriber) {
        new SourceBorder<T>(subscriber).open(theirs);
      }
    };
  }

  /**
   * What to throw for a throwable of the caller's code. Reactor rethrows some, such as a {@code
   * LinkageError}, instead of signalling them, which would leave the call without an end.
   */
  public static RuntimeException signallable(Throwable thrown) {
    return thrown instanceof Error || Exceptions.isFatal(thrown)
        ? new SluiceException(
            "Code that Sluice called threw " + thrown.getClass().getName() + "; see the cause.",
            thrown)
        : Exceptions.propagate(thrown);
  }

  /**
   * For a subscription's context, gives -1 while its subscriber has asked for more, and otherwise a
   * number that changes whenever that subscriber, or one further down, asks again.
   */
  public static LongSupplier idleness(ContextView context) {
    Border<?> nearest = Border.in(context);
    Border<?> own = nearest == null ? null : nearest.lastOfItsCall();
    return () -> own != null && own.lacksDemand() ? own.requestsFromHereOn() : -1;
  }

  /** Ends the stream that a context belongs to with the error, if one comes before its own end. */
  public static void failOn(Mono<? extends Throwable> alarm, ContextView context) {
    Border<?> nearest = Border.in(context);
    if (nearest != null && nearest.lastOfItsCall() instanceof StreamBorder<?> stream) {
      stream.failOn(alarm);
    }
  }
}

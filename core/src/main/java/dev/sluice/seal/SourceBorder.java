package dev.sluice.seal;

import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;

/** Below a caller's publisher. Its failure may be found on any thread, so signals take turns. */
final class SourceBorder<T> extends Border<T> {
  SourceBorder(CoreSubscriber<? super T> lower) {
    super(Operators.serialize(lower));
  }
}

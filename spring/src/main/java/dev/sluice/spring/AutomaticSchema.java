package dev.sluice.spring;

import dev.sluice.schema.Schema;
import dev.sluice.spring.repository.StoredTypes;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Does what {@code sluice.schema} says to the tables of the stores that the application uses. */
final class AutomaticSchema implements StoredTypes {
  private final Schema schema;
  private final SluiceProperties.SchemaAction action;
  private final Set<Class<?>> types = new LinkedHashSet<>();
  private boolean started;

  AutomaticSchema(Schema schema, SluiceProperties properties) {
    this.schema = schema;
    this.action = properties.schema();
    types.addAll(properties.types());
  }

  /** A store that is asked for after the start, as by a test, still has its table created. */
  @Override
  public synchronized void include(Class<?> type) {
    if (types.add(type)
        && started
        && action == SluiceProperties.SchemaAction.CREATE
        && !Schedulers.isInNonBlockingThread()) {
      apply(List.of());
    }
  }

  /** For the end of the start, when every singleton has its stores. */
  synchronized void finish() {
    apply(List.of());
    started = true;
  }

  /** Applies the action to the classes known so far, and to these. */
  synchronized void apply(Collection<Class<?>> foreseen) {
    types.addAll(foreseen);
    Class<?>[] all = types.toArray(Class<?>[]::new);
    Mono<?> work =
        switch (action) {
          case NONE -> Mono.empty();
          case VALIDATE -> schema.validate(all);
          case CREATE -> schema.create(all);
          case MIGRATE -> schema.migrate(all);
        };
    work.block();
  }
}

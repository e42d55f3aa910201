package dev.sluice.read.internal;

import dev.sluice.mapping.Model;
import dev.sluice.query.Include;
import java.util.List;
import reactor.core.publisher.Flux;

/** Fills in relations. The reader is given one, since loading them is built on the reader. */
public interface RelationLoader {
  /** The objects of a query with those relations, read from the same snapshot as they are. */
  <T> Flux<T> load(Model<T> model, List<Include<?>> includes, Flux<T> objects);
}

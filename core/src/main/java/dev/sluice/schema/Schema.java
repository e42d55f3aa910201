package dev.sluice.schema;

import reactor.core.publisher.Mono;

/** Makes the tables that mappings describe. */
public interface Schema {
  /**
   * Makes the tables, keys and indexes of these classes, with their schemas and enum types. What
   * exists is left as it is, so running it again changes nothing. Views are passed over.
   */
  Mono<Void> create(Class<?>... types);
}

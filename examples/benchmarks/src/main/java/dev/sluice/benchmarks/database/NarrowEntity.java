package dev.sluice.benchmarks.database;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.time.Instant;

/** A {@link Narrow} for Hibernate, whose entities cannot be records. */
@Entity(name = "narrow")
class NarrowEntity {
  @Id long id;
  String name = "";
  String email = "";
  int quantity;
  BigDecimal price = BigDecimal.ZERO;
  Instant created = Instant.EPOCH;

  static NarrowEntity of(Narrow row) {
    NarrowEntity entity = new NarrowEntity();
    entity.id = row.id();
    entity.name = row.name();
    entity.email = row.email();
    entity.quantity = row.quantity();
    entity.price = row.price();
    entity.created = row.created();
    return entity;
  }

  Narrow toRecord() {
    return new Narrow(id, name, email, quantity, price, created);
  }
}

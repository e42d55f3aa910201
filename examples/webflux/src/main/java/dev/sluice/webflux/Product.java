package dev.sluice.webflux;

import dev.sluice.mapping.Column;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

record Product(
    @Nullable Long id,
    @Unique @Column(required = true) String sku,
    @Column(required = true) String name,
    @Column(precision = 12, scale = 2) BigDecimal price,
    @Version @Nullable Long version) {

  /** The key and version are the service's to set, whatever a body says. */
  Product as(@Nullable Long id, @Nullable Long version) {
    return new Product(id, sku, name, price, version);
  }
}

package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.documents.Csv;
import dev.sluice.documents.DocumentException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Unique;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class FileUpsertRecipeTest {
  private static final Product TEA = new Product(1L, "T1", new BigDecimal("2.50"), 40);

  // snippet: recipe-upsert
  record Product(
      Long id, @Unique String sku, @Column(precision = 9, scale = 2) BigDecimal price, int stock) {}

  record Price(@Column(required = true) String sku, BigDecimal price) {}

  Mono<Long> importPrices(Store<Product, Long> products, Path file) {
    Flux<Product> rows =
        Csv.of(Price.class).read(file).map(line -> new Product(null, line.sku(), line.price(), 0));
    return products.by(field(Product::sku)).only(field(Product::price)).upsertAll(rows);
  }

  // end snippet

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void knownProductsKeepTheirKeyAndStockAndTheLastLineWins(Databases kind) throws IOException {
    try (Database db = Database.connect(kind.freshUrl())) {
      Store<Product, Long> products = withTea(db);
      Path file = file("sku,price\nT1,2.60\nC1,3.10\nT1,2.75\n");

      assertThat(importPrices(products, file).block()).isEqualTo(3);
      importPrices(products, file).block();

      assertThat(products.query().orderBy(field(Product::id).asc()).all().collectList().block())
          .satisfiesExactly(
              tea -> assertThat(tea).isEqualTo(new Product(1L, "T1", new BigDecimal("2.75"), 40)),
              coffee ->
                  assertThat(coffee)
                      .isEqualTo(new Product(coffee.id(), "C1", new BigDecimal("3.10"), 0)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBadLineIsNamedAndNothingIsStored(Databases kind) throws IOException {
    try (Database db = Database.builder().chunkRows(1).connect(kind.freshUrl())) {
      Store<Product, Long> products = withTea(db);
      Path file = file("sku,price\nT1,2.60\nC1,3.10\nM1,cheap\n");

      assertThatThrownBy(importPrices(products, file)::block)
          .isInstanceOf(DocumentException.class)
          .hasMessageContaining("Line 4");

      assertThat(products.query().all().collectList().block()).containsExactly(TEA);
    }
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("prices.csv"), text);
  }

  private static Store<Product, Long> withTea(Database db) {
    Store<Product, Long> products = db.store(Product.class, Long.class);
    db.schema().create(Product.class).block();
    products.insert(new Product(null, TEA.sku(), TEA.price(), TEA.stock())).block();
    return products;
  }
}

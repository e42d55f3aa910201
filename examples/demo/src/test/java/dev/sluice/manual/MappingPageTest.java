package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Created;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.JsonCodec;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class MappingPageTest extends Manual {
  // snippet: mapping-annotations
  record Address(String street, String city) {}

  @Table(value = "customers", schema = "shop")
  @Index({"home.city", "since"})
  record Customer(
      @Id UUID number,
      @Unique @Column(length = 200, required = true) String email,
      @Embedded Address home,
      @Json Map<String, Integer> scores,
      @Created Instant since,
      @Version Long version) {}

  // end snippet

  record Sku(String text) {}

  record Product(Sku sku, String label, String cachedHtml) {}

  @Test
  void annotationsAndCodeBothMap() {
    // snippet: mapping-code
    JsonMapper mapper = new JsonMapper();
    JsonCodec json =
        JsonCodec.of(
            mapper::writeValueAsString,
            (text, type) -> mapper.readValue(text, mapper.constructType(type)));
    Mapping<Product> products =
        Mapping.of(Product.class)
            .table("catalogue")
            .key("sku")
            .property(Product::label, label -> label.column("title").length(80))
            .property(Product::cachedHtml, PropertyOptions::ignore);

    Database shop =
        Database.builder()
            .mapping(products)
            .converter(Converter.of(Sku.class, String.class, Sku::text, Sku::new))
            .json(json)
            .connect(url);
    // end snippet
    try (shop) {
      shop.schema().create(Product.class, Customer.class).block();
      Store<Product, Sku> store = shop.store(Product.class, Sku.class);
      assertThat(
              store
                  .insert(new Product(new Sku("a"), "Anvil", "<p>"))
                  .then(store.find(new Sku("a")))
                  .block())
          .isEqualTo(new Product(new Sku("a"), "Anvil", null));
      Customer stored =
          shop.store(Customer.class, UUID.class)
              .insert(new Customer(null, "a@example.org", null, Map.of("chess", 3), null, null))
              .block();
      assertThat(stored.scores()).containsEntry("chess", 3);
    }
  }
}

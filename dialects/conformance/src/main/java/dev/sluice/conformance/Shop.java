package dev.sluice.conformance;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.util.List;
import java.util.stream.Stream;

/** A small graph of records with every kind of relation. */
final class Shop {
  static final Class<?>[] TABLES = {
    Client.class, Card.class, Basket.class, Line.class, Product.class, Tag.class
  };

  record Client(Long id, String name, @HasOne Card card, @HasMany List<Basket> baskets) {
    Client with(List<Basket> others) {
      return new Client(id, name, card, others);
    }
  }

  record Card(Long id, Long clientId, String number) {}

  record Basket(Long id, Long clientId, @BelongsTo Client client, @HasMany List<Line> lines) {
    Basket with(List<Line> others) {
      return new Basket(id, clientId, client, others);
    }
  }

  record Line(
      Long id,
      Long basketId,
      @Column(length = 8) String note,
      String productCode,
      @BelongsTo(references = "code") Product product,
      @Version Long version) {
    Line noted(String other) {
      return new Line(id, basketId, other, productCode, product, version);
    }
  }

  record Product(Long id, @Unique String code, @ManyToMany List<Tag> tags) {}

  record Tag(Long id, String word, @ManyToMany List<Product> products) {}

  record Staff(
      Long id,
      String name,
      Long bossId,
      @BelongsTo Staff boss,
      @HasMany(value = "bossId", owned = false) List<Staff> reports) {}

  private Shop() {}

  static Client client(String name, Basket... baskets) {
    return new Client(null, name, null, List.of(baskets));
  }

  static Basket basket(String... notes) {
    return new Basket(null, null, null, Stream.of(notes).map(note -> line(note, null)).toList());
  }

  static Line line(String note, Product product) {
    return new Line(null, null, note, null, product, null);
  }

  static Tag tag(String word) {
    return new Tag(null, word, null);
  }
}

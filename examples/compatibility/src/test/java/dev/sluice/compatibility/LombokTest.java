package dev.sluice.compatibility;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.HasMany;
import java.util.List;
import java.util.UUID;
import lombok.Builder;
import lombok.Data;
import lombok.Value;
import org.junit.jupiter.api.Test;

class LombokTest {
  @Value
  @Builder
  static class Customer {
    Long id;
    String first;
    String last;
    @HasMany List<Visit> visits;
  }

  @Data
  static class Visit {
    private final Long id;
    private final Long customerId;
    private String note;
  }

  @Test
  void valuesAndBeansWithFinalFieldsAreStoredAndReadBack() {
    try (Database db = Database.connect("r2dbc:h2:mem:///" + UUID.randomUUID())) {
      db.schema().create(Customer.class, Visit.class).block();
      Store<Customer, Long> customers = db.store(Customer.class, Long.class);
      Visit visit = new Visit(null, null);
      visit.setNote("early");

      Customer stored =
          customers
              .insertTree(
                  Customer.builder().first("Ann").last("Lee").visits(List.of(visit)).build())
              .block();
      Customer read =
          customers
              .where(field(Customer::getLast).eq("Lee"))
              .with(Customer::getVisits)
              .one()
              .block();

      assertThat(read).isEqualTo(stored);
      assertThat(List.of(read.getFirst(), read.getVisits().get(0).getNote()))
          .containsExactly("Ann", "early");
      assertThat(db.sql("select h2version()").as(String.class).one().block()).isEqualTo("2.3.232");
    }
  }
}

package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Mapping;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;

class TenantsRecipeTest {
  record Invoice(Long id, String customer, @HasMany List<Line> lines) {}

  record Line(Long id, Long invoiceId, String item) {}

  // snippet: recipe-tenants
  record Tenants(ConnectionFactory pool, Map<String, Database> opened) {
    Database of(String tenant) {
      return opened.computeIfAbsent(
          "tenant_" + tenant,
          schema ->
              Database.builder()
                  .mapping(Mapping.of(Invoice.class).schema(schema))
                  .mapping(Mapping.of(Line.class).schema(schema))
                  .of(pool));
    }

    Mono<Void> enrol(String tenant) {
      return of(tenant).schema().migrate(Invoice.class, Line.class).then();
    }

    Store<Invoice, Long> invoices(String tenant) {
      return of(tenant).store(Invoice.class, Long.class);
    }
  }

  // end snippet

  @ParameterizedTest
  @EnumSource
  void tenantsShareAConnectionAndNoRows(Databases kind) {
    withTwoTenants(
        kind,
        1,
        tenants -> {
          tenants.invoices("acme").insertTree(invoice("Ann", "anvil")).block();
          tenants.invoices("zenith").insertTree(invoice("Zoe", "zip")).block();
          tenants.enrol("acme").block();

          assertThat(tenants.invoices("acme").with(Invoice::lines).find(1L).block())
              .isEqualTo(new Invoice(1L, "Ann", List.of(new Line(1L, 1L, "anvil"))));
          assertThat(tenants.invoices("zenith").with(Invoice::lines).find(1L).block())
              .isEqualTo(new Invoice(1L, "Zoe", List.of(new Line(1L, 1L, "zip"))));
          assertThat(
                  tenants
                      .of("acme")
                      .sql("select item from tenant_zenith.line")
                      .as(String.class)
                      .one()
                      .block())
              .isEqualTo("zip");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aTenantThatIsNotEnrolledHasNoTables(Databases kind) {
    withTwoTenants(
        kind,
        1,
        tenants ->
            assertThatThrownBy(tenants.invoices("nobody").query().count()::block)
                .isInstanceOf(SluiceException.class));
  }

  @ParameterizedTest
  @EnumSource
  void aTransactionCoversOneTenant(Databases kind) {
    withTwoTenants(
        kind,
        2,
        tenants -> {
          Database acme = tenants.of("acme");

          assertThat(acme.inTransaction(acme.isInTransaction()).block()).isTrue();
          assertThat(acme.inTransaction(tenants.of("zenith").isInTransaction()).block()).isFalse();
        });
  }

  private static Invoice invoice(String customer, String item) {
    return new Invoice(null, customer, List.of(new Line(null, null, item)));
  }

  private static void withTwoTenants(Databases kind, int connections, Consumer<Tenants> test) {
    ConnectionPool pool =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(ConnectionFactories.get(kind.freshUrl()))
                .initialSize(1)
                .maxSize(connections)
                .build());
    try {
      Tenants tenants = new Tenants(pool, new ConcurrentHashMap<>());
      tenants.enrol("acme").then(tenants.enrol("zenith")).block();
      test.accept(tenants);
    } finally {
      pool.dispose();
    }
  }
}

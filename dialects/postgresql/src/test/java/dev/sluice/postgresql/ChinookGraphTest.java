package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.query.Include;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Chinook as a graph, on PostgreSQL and on H2. */
@NullUnmarked
@Tag("long")
class ChinookGraphTest extends Fixture {
  record Customer(
      @Id Integer customerId,
      String firstName,
      String lastName,
      String email,
      @HasMany List<Invoice> invoices) {}

  record Invoice(
      @Id Integer invoiceId,
      Integer customerId,
      LocalDateTime invoiceDate,
      @Column(precision = 10, scale = 2) BigDecimal total,
      @HasMany List<InvoiceLine> lines) {}

  record InvoiceLine(
      @Id Integer invoiceLineId,
      Integer invoiceId,
      Integer trackId,
      int quantity,
      @BelongsTo Track track) {}

  record Track(@Id Integer trackId, String name, int milliseconds) {}

  record Playlist(@Id Integer playlistId, String name, @ManyToMany List<Track> tracks) {}

  record Employee(
      @Id Integer employeeId,
      String lastName,
      Integer reportsTo,
      @HasMany(value = "reportsTo", owned = false) List<Employee> reports) {}

  ChinookGraphTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void onPostgres() throws IOException {
    await(Chinook.load(db));
    List<Customer> customers = check(db);
    TestServer.empty();
    checkWrittenAnew(customers, builder().of(pool(1)));
  }

  @Test
  void onH2() throws IOException {
    await(Chinook.load(db));
    try (Database h2 = builder().connect("r2dbc:h2:mem:///graph?maxSize=1");
        Database empty = builder().connect("r2dbc:h2:mem:///empty?maxSize=1")) {
      await(
          h2.schema()
              .create(Chinook.TABLES.toArray(Class<?>[]::new))
              .then(Chinook.copyAll(db, h2)));
      checkWrittenAnew(check(h2), empty);
    }
  }

  private List<Customer> check(Database chinook) {
    assertThat(
            await(
                chinook
                    .store(Playlist.class)
                    .query()
                    .with(Playlist::tracks)
                    .all()
                    .map(playlist -> playlist.tracks().size())))
        .hasSize(18)
        .matches(sizes -> sizes.stream().mapToInt(size -> size).sum() == 8715);
    Employee top =
        await(
            chinook
                .store(Employee.class)
                .where(field(Employee::reportsTo).isNull())
                .with(Include.include(Employee::reports).recursive())
                .one());
    assertThat(outline(top))
        .isEqualTo("Adams[Edwards[Peacock[], Park[], Johnson[]], Mitchell[King[], Callahan[]]]");

    statements.clear();
    List<Customer> customers = customers(chinook);
    assertThat(statements).hasSize(4);
    assertThat(customers)
        .hasSize(59)
        .flatMap(Customer::invoices)
        .flatMap(Invoice::lines)
        .hasSize(2240)
        .allMatch(line -> line.track().trackId().equals(line.trackId()));
    assertThat(
            customers.stream()
                .flatMap(customer -> customer.invoices().stream())
                .map(Invoice::total)
                .reduce(BigDecimal::add))
        .contains(new BigDecimal("2328.60"));
    return customers;
  }

  private static void checkWrittenAnew(List<Customer> customers, Database empty) {
    await(
        empty
            .schema()
            .create(Customer.class, Invoice.class, InvoiceLine.class, Track.class)
            .then(
                empty
                    .store(Customer.class)
                    .insertTrees(Flux.fromIterable(withoutKeys(customers)))));
    assertThat(withoutKeys(customers(empty))).isEqualTo(withoutKeys(customers));
  }

  private static List<Customer> customers(Database database) {
    return await(
        database
            .store(Customer.class)
            .query()
            .orderBy(field(Customer::customerId).asc())
            .with("invoices.lines.track")
            .all());
  }

  private static List<Customer> withoutKeys(List<Customer> customers) {
    UnaryOperator<InvoiceLine> line =
        old ->
            new InvoiceLine(
                null,
                null,
                null,
                old.quantity(),
                new Track(null, old.track().name(), old.track().milliseconds()));
    UnaryOperator<Invoice> invoice =
        old ->
            new Invoice(
                null,
                null,
                old.invoiceDate(),
                old.total(),
                old.lines().stream().map(line).toList());
    return customers.stream()
        .map(
            old ->
                new Customer(
                    null,
                    old.firstName(),
                    old.lastName(),
                    old.email(),
                    old.invoices().stream().map(invoice).toList()))
        .toList();
  }

  private static String outline(Employee employee) {
    return employee.lastName()
        + employee.reports().stream().map(ChinookGraphTest::outline).toList();
  }
}

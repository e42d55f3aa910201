package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Discriminator;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Inheritance;
import dev.sluice.query.Condition;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class RelationsPageTest extends Manual {
  // snippet: relations
  record Invoice(Long id, String customer, @HasMany List<InvoiceLine> lines) {}

  record InvoiceLine(Long id, Long invoiceId, int quantity, Long trackId, @BelongsTo Track track) {}

  // end snippet

  // snippet: inheritance
  @Inheritance(column = "kind")
  sealed interface Payment {}

  record Cash(Long id, int cents) implements Payment {}

  @Discriminator("card")
  record CardPayment(Long id, int cents, String lastDigits) implements Payment {}

  // end snippet

  private final Store<Invoice, Long> invoices = db.store(Invoice.class, Long.class);

  @BeforeEach
  void oneInvoice() {
    db.schema()
        .create(Track.class, Invoice.class, InvoiceLine.class, Payment.class)
        .then(tracks.insertAll(takes(1)))
        .block();
    // snippet: trees
    InvoiceLine line = new InvoiceLine(null, null, 2, 1L, null);
    Mono<Invoice> stored = invoices.insertTree(new Invoice(null, "Ann", List.of(line)));
    // end snippet
    assertThat(stored.block().lines()).containsExactly(new InvoiceLine(1L, 1L, 2, 1L, null));
  }

  @Test
  void loading() {
    // snippet: relations-with
    Mono<Invoice> one = invoices.with(Invoice::lines).find(1L);
    Flux<Invoice> bulky =
        invoices
            .where(Condition.anyOf(Invoice::lines, field(InvoiceLine::quantity).gt(1)))
            .with(include(Invoice::lines).with(include(InvoiceLine::track)))
            .all();
    // end snippet
    assertThat(one.block().lines().get(0).track()).isNull();
    assertThat(bulky.single().block().lines().get(0).track().name()).isEqualTo("Take 1");
  }

  @Test
  void joins() {
    // snippet: joins
    PlainSql join =
        db.sql(
            """
            select i.*, l.id line_id, l.quantity line_quantity, l.track_id line_track_id
            from invoice i left join invoice_line l on l.invoice_id = i.id order by i.id
            """);
    Part<InvoiceLine> line = Part.of(InvoiceLine.class, "line_").column("invoiceId", "id");

    Flux<Invoice> folded = join.fold(Part.of(Invoice.class).with(Invoice::lines, line));
    Flux<Optional<InvoiceLine>> lines = join.asParts(line).all().map(row -> row.get(line));
    // end snippet
    assertThat(folded.single().block().lines())
        .containsExactly(lines.single().block().orElseThrow());
  }

  @Test
  void hierarchy() {
    Store<Payment, Long> payments = db.store(Payment.class, Long.class);
    assertThat(
            payments
                .insertAll(Flux.just(new Cash(null, 5), new CardPayment(null, 7, "42")))
                .then(payments.find(2L))
                .block())
        .isEqualTo(new CardPayment(2L, 7, "42"));
  }

  @Test
  void unitOfWork() {
    // snippet: unit-of-work
    UnitOfWork work = db.unitOfWork();
    Mono<Void> done =
        work.find(Invoice.class, 1L)
            .doOnNext(
                invoice -> {
                  work.replace(invoice, new Invoice(invoice.id(), "Anne", null));
                  work.link(
                      invoice, Invoice::lines, work.add(new InvoiceLine(null, null, 1, 1L, null)));
                })
            .then(work.saveAll());
    // end snippet
    assertThat(done.then(invoices.with(Invoice::lines).find(1L)).block())
        .matches(invoice -> invoice.customer().equals("Anne") && invoice.lines().size() == 2);
  }

  @Test
  void updatingAndDeletingATree() {
    // snippet: trees-update
    InvoiceLine other = new InvoiceLine(null, null, 5, 1L, null);
    Mono<Invoice> replaced = invoices.updateTree(new Invoice(1L, "Ann", List.of(other)));
    Mono<Invoice> renamed = invoices.updateTree(new Invoice(1L, "Anne", null));
    // end snippet
    // snippet: trees-delete
    Mono<Boolean> gone = invoices.deleteTree(new Invoice(1L, null, null));
    // end snippet
    Flux<InvoiceLine> lines = db.store(InvoiceLine.class).query().all();

    assertThat(replaced.then(renamed).thenMany(lines).collectList().block())
        .containsExactly(new InvoiceLine(2L, 1L, 5, 1L, null));
    assertThat(gone.block()).isTrue();
    assertThat(lines.count().block()).isZero();
    assertThat(tracks.query().count().block()).isOne();
  }
}

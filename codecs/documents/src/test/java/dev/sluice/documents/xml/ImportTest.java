package dev.sluice.documents.xml;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.documents.DocumentException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class ImportTest {
  record Invoice(
      Long id,
      @Unique String number,
      String customer,
      @Version Long version,
      @HasMany List<Line> lines) {}

  record Line(Long id, @Column(required = true) Long invoiceId, int quantity) {}

  record Address(String city) {}

  record Letter(Long id, Address address, Document body) {}

  private Database db;
  private Store<Invoice, Long> invoices;

  @BeforeEach
  void connect() {
    String url = "r2dbc:h2:mem:///xml" + UUID.randomUUID();
    // snippet: xml-column
    db =
        Database.builder()
            .converter(Xml.of(Address.class).converter())
            .converter(Xml.domConverter())
            .connect(url);
    // end snippet
    db.schema().create(Invoice.class, Line.class, Letter.class).block();
    invoices = db.store(Invoice.class, Long.class);
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void aGraphIsInsertedAndThenMergedByAlternateKey() {
    Flux<Invoice> first =
        parse(
            "<Invoice number='A' customer='Ann'><Line quantity='1'/></Invoice><Invoice number='B' customer='Bob'><Line quantity='2'/></Invoice>");
    Flux<Invoice> later =
        parse(
            "<Invoice number='A' customer='Anne'><Line quantity='3'/><Line quantity='4'/></Invoice><Invoice id='77' number='B' customer='Rob'/>"
                + "<Invoice number='C' customer='Cy'><Line quantity='5'/></Invoice><Invoice number='C' customer='Cyd'/>");
    // snippet: xml-import
    Mono<Long> inserted = invoices.insertTrees(first);
    Mono<Long> merged = TreeMerge.into(db, Invoice.class).by(field(Invoice::number)).merge(later);
    // end snippet
    assertThat(inserted.block()).isEqualTo(2);
    assertThat(merged.block()).isEqualTo(4);
    assertThat(stored()).containsExactly("1 Anne [3, 4]", "2 Rob [2]", "3 Cyd [5]");
  }

  @Test
  void aGraphIsMergedByPrimaryKeyWholeOrNotAtAll() {
    TreeMerge<Invoice> merge = TreeMerge.into(db, Invoice.class);
    merge
        .merge(parse("<Invoice id='10' customer='Ann'><Line id='20' quantity='1'/></Invoice>"))
        .block();
    merge
        .merge(
            parse(
                "<Invoice id='10' customer='Anne'><Line id='20' quantity='2'/></Invoice><Invoice customer='Bob'/>"))
        .block();
    assertThat(stored()).containsExactly("1 Bob []", "10 Anne [2]");

    StepVerifier.create(merge.merge(parse("<Invoice id='11'/><Invoice id='11'/><Invoice id='x'/>")))
        .verifyError(DocumentException.class);
    StepVerifier.create(merge.merge(parse("<Invoice id='10' version='0'/>")))
        .verifyError(StaleException.class);
    assertThat(merge.merge(Flux.empty()).block()).isZero();
    assertThat(stored()).containsExactly("1 Bob []", "10 Anne [2]");
    assertThatThrownBy(() -> merge.by(field(Invoice::customer)))
        .hasMessageContaining("only by one of its keys");
  }

  @Test
  void aColumnHoldsABoundObjectOrADomDocument() {
    Document body = Xml.domConverter().load("<p xmlns='urn:text' a='1'>Olá <b>you</b></p>");
    Store<Letter, Long> letters = db.store(Letter.class, Long.class);
    letters.insert(new Letter(1L, new Address("Oslo"), body)).block();
    Letter found = letters.find(1L).block();
    assertThat(found.address()).isEqualTo(new Address("Oslo"));
    assertThat(found.body().isEqualNode(body)).isTrue();
    assertThat(db.sql("select address from letter").as(String.class).one().block())
        .isEqualTo("<Address><city>Oslo</city></Address>");
  }

  private static Flux<Invoice> parse(String records) {
    return Xml.of(Invoice.class)
        .read(Documents.cut(("<r>" + records + "</r>").getBytes(UTF_8), 16));
  }

  private List<String> stored() {
    return invoices
        .query()
        .with(Invoice::lines)
        .orderBy(field(Invoice::id).asc())
        .all()
        .map(
            it ->
                it.id()
                    + " "
                    + it.customer()
                    + " "
                    + it.lines().stream().map(Line::quantity).toList())
        .collectList()
        .block();
  }
}

package dev.sluice.documents.xml;

import static dev.sluice.documents.Texts.cut;
import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.documents.DocumentException;
import dev.sluice.error.StaleException;
import dev.sluice.local.LocalPostgres;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

@ParameterizedClass
@ValueSource(strings = {"h2", "postgresql"})
@SuppressWarnings("deprecation") // The released front of the merge must keep working.
@NullUnmarked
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

  @Parameter String database;

  private Database db;
  private Store<Invoice, Long> invoices;

  @BeforeEach
  void connect() {
    String url =
        database.equals("h2")
            ? "r2dbc:h2:mem:///xml" + UUID.randomUUID()
            : LocalPostgres.freshDatabase();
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
    Mono<Long> merged = invoices.mergeTreesBy(List.of(field(Invoice::number)), later);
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

  @Test
  void aColumnMayHaveTheDatabasesOwnXmlType() {
    db.sql("alter table letter drop column body").execute().block();
    db.sql("alter table letter add body " + (database.equals("h2") ? "clob" : "xml"))
        .execute()
        .block();
    Document body = Xml.domConverter().load("<p a='1'>Olá</p>");
    Store<Letter, Long> letters = db.store(Letter.class, Long.class);
    Flux<Letter> many = Flux.range(1, 250).map(id -> new Letter((long) id, null, body));
    letters
        .insert(new Letter(0L, null, body))
        .then(letters.insertAll(many))
        .then(letters.updateAll(many))
        .block();
    assertThat(letters.query().all().collectList().block())
        .hasSize(251)
        .allMatch(letter -> letter.body().isEqualNode(body));
  }

  record Album(
      Long id,
      @Unique String title,
      Long genreId,
      @BelongsTo Genre genre,
      @HasMany List<Song> songs) {}

  record Genre(Long id, @Unique String name, String note) {}

  @Index(
      value = {"albumId", "place"},
      unique = true)
  record Song(Long id, Long albumId, int place, String name) {}

  @Test
  void relatedObjectsWithNoPrimaryKeyAreMatchedByTheirAlternateKeys() {
    db.schema().create(Genre.class, Album.class, Song.class).block();
    TreeMerge<Album> merge = TreeMerge.into(db, Album.class).by(field(Album::title));
    merge
        .merge(
            parse(
                Album.class,
                "<Album title='A'><genre name='Rock'/><Song place='1' name='a'/><Song place='2' name='b'/></Album>"))
        .block();
    merge
        .merge(
            parse(
                Album.class,
                "<Album title='A'><genre name='Jazz'/><Song place='2' name='B'/><Song place='3' name='c'/></Album>"
                    + "<Album title='B'><genre name='Rock'/></Album><Album title='C'><genre name='Jazz'/></Album>"
                    + "<Album title='D'><genre name='Pop' note='x'/></Album><Album title='E'><genre name='Pop'/></Album>"))
        .block();
    assertThat(
            db.store(Album.class)
                .query()
                .all()
                .map(album -> album.title() + album.genreId())
                .collectList()
                .block())
        .containsExactlyInAnyOrder("A2", "B1", "C2", "D3", "E3");
    assertThat(db.store(Song.class).query().all().collectList().block())
        .containsExactlyInAnyOrder(new Song(2L, 1L, 2, "B"), new Song(3L, 1L, 3, "c"));
  }

  @Inheritance
  sealed interface Seat {}

  record Plain(@Id int line, @Id int place, String holder) implements Seat {}

  record Box(@Id int line, @Id int place, int people) implements Seat {}

  @Test
  void subtypesAreMergedByACompositeKey() {
    db.schema().create(Seat.class).block();
    TreeMerge<Seat> merge = TreeMerge.into(db, Seat.class);
    merge
        .merge(
            parse(
                Seat.class,
                "<Plain line='1' place='2' holder='Ann'/><Box line='2' place='1' people='4'/>"))
        .block();
    merge
        .merge(
            parse(
                Seat.class,
                "<Plain line='1' place='1' holder='Bob'/><Box line='2' place='1' people='6'/>"))
        .block();
    assertThat(db.store(Seat.class).query().all().collectList().block())
        .containsExactlyInAnyOrder(
            new Plain(1, 1, "Bob"), new Plain(1, 2, "Ann"), new Box(2, 1, 6));
  }

  private static Flux<Invoice> parse(String records) {
    return parse(Invoice.class, records);
  }

  private static <T> Flux<T> parse(Class<T> type, String records) {
    return Xml.of(type).read(cut(("<r>" + records + "</r>").getBytes(UTF_8), 16));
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

package travel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What a user of the generated classes would do with them. */
public final class Scenario {
  /** A class that the user already has. */
  public static final class Traveller {
    Long id;
    String email;
    Tier tier;
    Object unmapped;

    Traveller() {}

    Traveller(String email, Tier tier) {
      this.email = email;
      this.tier = tier;
    }
  }

  private static final BigDecimal TEN = new BigDecimal("10.00");
  private static final Airport OSLO = new Airport("OSL", "Oslo Gardermoen & <more>");
  private static final Flight FLIGHT =
      Flight.builder()
          .number("SK1")
          .originCode("OSL")
          .origin(new Airport("OSL", null))
          .meals(List.of("fish"))
          .remark("late")
          .seats(
              List.of(
                  Seat.builder().row(1).cabin(Cabin.BUSINESS).build(),
                  Seat.builder().row(2).cabin(Cabin.ECONOMY).build()))
          .plan(Plan.builder().flightNumber("SK1").number(7).map(new byte[] {1, 2}).build())
          .passengers(List.of(new Traveller("ann@example.org", Tier.GOLD)))
          .payments(
              List.of(
                  Cash.builder().amount(TEN).build(),
                  PlainCard.builder()
                      .amount(TEN)
                      .digits("1234")
                      .holder(new Traveller("ann@example.org", null))
                      .build(),
                  GiftCard.builder()
                      .amount(TEN)
                      .digits("9")
                      .expires(LocalDate.of(2030, 1, 2))
                      .build()))
          .build();

  private Scenario() {}

  @SuppressWarnings("deprecation")
  public static void methods() throws Exception {
    assertThat(FLIGHT.payments())
        .extracting(Payment::describe)
        .containsExactly("Cash of 10.00", "Card of 10.00", "Card of 10.00");
    assertThat(FLIGHT.payments().get(0).plus(5)).isEqualTo("10.05");
    assertThat(Payment.class.getMethod("plus", int.class).getExceptionTypes()).hasSize(2);
    assertThat(Payment.class.getInterfaces()).hasSize(2);
    assertThat(Cabin.ECONOMY.display()).isEqualTo("Touriste");
    assertThat(FLIGHT.plan().withMap(new byte[] {1, 2})).isEqualTo(FLIGHT.plan());
    assertThatThrownBy(Seat.builder().row(1)::build).hasMessage("Seat.cabin is not set");
  }

  public static void documents(Path folder) throws Exception {
    String document = text(TimetableXML.write(OSLO, Flux.just(FLIGHT.withLanded(Instant.EPOCH))));
    validate(folder.resolve("TimetableXML.xsd"), document);
    assertThat(document)
        .contains(
            "<flight number=\"SK1\">",
            "<origin code=\"OSL\"/>",
            "<cabin>B</cabin>",
            "<planNumber>7</planNumber>")
        .containsPattern("<gate[^>]*nil=\"true\"")
        .doesNotContain("landed");
    assertThat(await(TimetableXML.readHub(bytes(document)))).isEqualTo(OSLO);
    assertThat(await(TimetableXML.readFlight(bytes(document)).single()))
        .usingRecursiveComparison()
        .isEqualTo(FLIGHT);
    assertThatThrownBy(
            () -> validate(folder.resolve("TimetableXML.xsd"), document.replace(">B<", ">X<")))
        .hasMessageContaining("enumeration");
    assertThatThrownBy(() -> text(TimetableXML.write(OSLO, Flux.just(FLIGHT.withSeats(null)))))
        .hasMessageContaining("Flight.seats is null");

    List<Payment> paid =
        List.of(
            Cash.builder().id(1L).amount(TEN).build(),
            PlainCard.builder().id(2L).amount(TEN).digits("1").build());
    String ledger = text(LedgerXML.write(Flux.fromIterable(paid)));
    validate(folder.resolve("LedgerXML.xsd"), ledger);
    assertThat(await(LedgerXML.read(bytes(ledger)).collectList())).isEqualTo(paid);
    assertThatThrownBy(() -> text(LedgerXML.write(Flux.fromIterable(FLIGHT.payments()))))
        .hasMessageContaining("GiftCard is not among");
  }

  public static void tables(String url, Path ddl) throws Exception {
    try (Database db = Database.builder().mappings(Tables.mappings()).connect(url)) {
      await(db.sql(Files.readString(ddl)).execute().then(db.schema().validate(Tables.all())));
      assertThat(await(db.schema().plan(Tables.all())).statements()).isEmpty();
      Store<Flight, Long> flights = db.store(Flight.class, Long.class);
      Mono<Flight> stored =
          flights
              .where(Flight.NUMBER.eq("SK1"))
              .with("seats")
              .with("plan")
              .with("passengers")
              .with("payments")
              .with("origin")
              .one();

      assertThatThrownBy(() -> load(db, FLIGHT.withOrigin(new Airport("NIL", null))))
          .hasMessageContaining("no Airport has it");
      assertThat(await(db.store(Airport.class).query().count())).isZero();
      assertThat(load(db, FLIGHT)).isEqualTo(2);
      Flight first = await(stored);
      assertThat(first)
          .usingRecursiveComparison()
          .withComparatorForType(BigDecimal::compareTo, BigDecimal.class)
          .ignoringFieldsMatchingRegexes("(.*\\.)?(id|flightId|holder.*)")
          .isEqualTo(FLIGHT.withOrigin(OSLO).withRemark(null));
      assertThat(((Card) first.payments().get(1)).holderId())
          .isEqualTo(first.passengers().get(0).id);

      await(flights.update(first.withLanded(Instant.EPOCH)));
      load(
          db,
          FLIGHT
              .withGate("A1")
              .withSeats(List.of(FLIGHT.seats().get(1).withCabin(Cabin.BUSINESS)))
              .withPassengers(List.of()));
      Flight second = await(stored);
      assertThat(List.of(second.id(), second.landed(), second.gate()))
          .containsExactly(first.id(), Instant.EPOCH, "A1");
      assertThat(second.passengers()).isEmpty();
      assertThat(second.payments()).hasSize(3);
      assertThat(second.seats())
          .containsExactly(
              await(db.store(Seat.class, Seat.Key.class).find(new Seat.Key(2, first.id()))))
          .extracting(Seat::cabin)
          .containsExactly(Cabin.BUSINESS);

      await(flights.deleteTree(second));
      await(
          flights.insertTree(
              FLIGHT
                  .withOrigin(null)
                  .withPassengers(null)
                  .withPayments(FLIGHT.payments().subList(0, 1))));
      assertThat(await(stored).seats()).hasSize(2);

      await(db.schema().drop(Tables.all()).then(db.schema().create(Tables.all())));
      load(db, FLIGHT);
      assertThat(await(stored).payments()).hasSize(3);
    }
  }

  private static long load(Database db, Flight flight) {
    return await(TimetableXML.importInto(db, TimetableXML.write(OSLO, Flux.just(flight))));
  }

  private static void validate(Path xsd, String document) throws Exception {
    SchemaFactory.newDefaultInstance()
        .newSchema(xsd.toFile())
        .newValidator()
        .validate(new StreamSource(new StringReader(document)));
  }

  private static Flux<ByteBuffer> bytes(String text) {
    return Flux.just(UTF_8.encode(text));
  }

  private static String text(Flux<ByteBuffer> bytes) {
    return await(bytes.map(chunk -> UTF_8.decode(chunk).toString()).reduce(String::concat));
  }

  private static <T> T await(Mono<T> work) {
    return work.block(Duration.ofSeconds(60));
  }
}

package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.codecs.Encodings;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Created;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.JsonCodec;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Transient;
import dev.sluice.mapping.Updated;
import dev.sluice.query.Condition;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

abstract class MappingTests extends Fixture {
  MappingTests(Backend backend) {
    super(backend);
  }

  static class Identified<K> {
    K id;

    K getId() {
      return id;
    }
  }

  static final class Bean extends Identified<Long> {
    private String fullName;
    private boolean active;
    transient String scratch = "fresh";
    @Transient int setterCalls;

    String getFullName() {
      return fullName;
    }

    void setFullName(String name) {
      fullName = name;
      setterCalls++;
    }

    boolean isActive() {
      return active;
    }
  }

  @Test
  void aMutableClassMapsThroughItsAccessorsOrFields() {
    Store<Bean, Long> beans = create(Bean.class, Long.class);
    Bean given = new Bean();
    given.setFullName("Ada");
    given.active = true;
    given.scratch = "kept";
    Bean stored = await(beans.insert(given));
    assertThat(given.id).isNull();
    assertThat(stored.scratch).isEqualTo("kept");
    Bean read =
        await(
            beans
                .where(
                    field(Bean::getFullName)
                        .eq("Ada")
                        .and(field(Bean::isActive).eq(true))
                        .and(field(Bean::getId).eq(stored.id)))
                .one());
    assertThat(List.of(read.fullName, read.scratch, read.setterCalls))
        .containsExactly("Ada", "fresh", 1);
    assertThat(await(db.sql("select * from bean").asMaps().one()))
        .containsOnlyKeys("id", "full_name", "active");
  }

  record Address(String city, int zip) {}

  record Customer(Long id, @Embedded Address home, @Embedded(prefix = "w_") Address work) {}

  @Test
  void anEmbeddedValueSpreadsOverColumnsAndIsNullWhenTheyAllAre() {
    Store<Customer, Long> customers = create(Customer.class, Long.class);
    Customer stored = await(customers.insert(new Customer(null, new Address("Oslo", 150), null)));
    assertThat(await(customers.where(field(Customer::home).then(Address::city).eq("Oslo")).one()))
        .isEqualTo(new Customer(stored.id(), new Address("Oslo", 150), null));
    assertThat(await(db.sql("select * from customer").asMaps().one()))
        .containsOnlyKeys("id", "home_city", "home_zip", "w_city", "w_zip");
  }

  record Page(
      UUID id,
      String body,
      @Computed("char_length(body)") Integer size,
      @Created Instant created,
      @Updated Instant updated,
      @Transient String note) {}

  @Test
  void keysTimestampsAndComputedColumnsComeBackAsStored() {
    create(Page.class, UUID.class);
    Instant monday = Instant.parse("2024-01-01T00:00:00Z");
    Instant friday = Instant.parse("2024-01-05T00:00:00Z");
    Function<Instant, Store<Page, UUID>> on =
        day ->
            builder()
                .clock(Clock.fixed(day, ZoneOffset.UTC))
                .of(pool(1))
                .store(Page.class, UUID.class);
    Page first = await(on.apply(monday).insert(new Page(null, "abc", 99, null, null, "mine")));
    assertThat(first.id()).isNotNull();
    assertThat(first).isEqualTo(new Page(first.id(), "abc", 3, monday, monday, "mine"));
    assertThat(
            await(on.apply(friday).update(new Page(first.id(), "abcde", null, null, null, null))))
        .isEqualTo(new Page(first.id(), "abcde", 5, monday, friday, null));
    assertThat(await(on.apply(friday).upsert(new Page(first.id(), "a", null, null, monday, null))))
        .isEqualTo(new Page(first.id(), "a", 1, monday, friday, null));
  }

  @SuppressWarnings("ArrayRecordComponent") // Compared as text.
  record Legacy(
      String code,
      String label,
      Email email,
      Address boxed,
      List<String> tags,
      byte[] seal,
      Object junk) {
    @Override
    public String toString() {
      return List.of(code, label, email, boxed, tags, Arrays.toString(seal)).toString();
    }
  }

  record Email(String address) {}

  @Test
  void aMappingInCodeDescribesAClassThatCannotBeAnnotated() {
    Converter<Address, byte[]> toBytes =
        Converter.of(
            Address.class,
            byte[].class,
            address -> (address.zip() + address.city()).getBytes(UTF_8),
            bytes -> new Address(new String(bytes, 1, bytes.length - 1, UTF_8), bytes[0] - '0'));
    Mapping<Legacy> mapping =
        Mapping.of(Legacy.class)
            .schema("Old Schema")
            .table("user")
            .key("code")
            .unique("email")
            .only("code", "label", "email", "boxed", "tags", "seal")
            .property(Legacy::label, label -> label.column("Größe \"x\"").length(5).required())
            .property(Legacy::boxed, boxed -> boxed.converter(toBytes))
            .property(
                Legacy::seal,
                seal ->
                    seal.converter(
                        Converter.of(
                            byte[].class,
                            String.class,
                            Encodings.base64()::encodeToString,
                            Encodings.base64()::decodeString)))
            .property(Legacy::tags, PropertyOptions::json);
    JsonCodec json =
        JsonCodec.of(
            list -> list.toString().replaceAll("\\w+", "\"$0\""),
            (text, type) -> List.of(text.replaceAll("[^\\w,]", "").split(",")));
    db =
        builder()
            .mapping(mapping)
            .json(json)
            .converter(Converter.of(Email.class, String.class, Email::address, Email::new))
            .of(pool(1));
    Store<Legacy, String> store = create(Legacy.class, String.class);
    Legacy row =
        new Legacy(
            "k",
            "tiny",
            new Email("a@example.org"),
            new Address("Bern", 3),
            List.of("x", "y"),
            new byte[] {1, 2, 3},
            null);
    await(store.insertAll(Flux.just(row)));

    assertThat(await(store.where(field(Legacy::email).eq(row.email())).one()))
        .hasToString(row.toString());
    assertThat(
            await(
                store
                    .where(
                        Condition.sql(
                            "seal = :text and email = :email",
                            Map.of("text", "AQID", "email", row.email())))
                    .count()))
        .isOne();
    failure(
        DuplicateKeyException.class,
        store.insert(new Legacy("other", "tiny", row.email(), null, null, null, null)));
    assertThat(
            failure(
                InvalidInputException.class,
                store.insert(new Legacy("long", "secret", null, null, null, null, null))))
        .contains("too long")
        .doesNotContain("secret");
    failure(
        ConstraintException.class,
        store.insert(new Legacy("none", null, null, null, null, null, null)));
  }

  @Table("log")
  record Line(String level, int weight) {}

  @Table(value = "log_totals", view = true)
  record Total(String level, long weight) {}

  @Test
  void viewsAndKeylessTablesCanBeRead() {
    await(db.schema().create(Line.class, Total.class));
    execute("create view log_totals as select level, sum(weight) weight from log group by level");
    await(
        db.store(Line.class)
            .insertAll(Flux.just(new Line("warn", 1), new Line("warn", 1), new Line("info", 5))));
    assertThat(await(db.store(Total.class).query().orderBy(field(Total::weight).asc()).all()))
        .containsExactly(new Total("warn", 2), new Total("info", 5));
    assertThat(failure(MappingException.class, db.store(Line.class).update(new Line("warn", 1))))
        .contains("has no key");
  }

  @Index({"a", "b"})
  @Index(
      value = {"b", "c"},
      unique = true)
  record Indexed(Integer id, int a, int b, int c, @NativeEnum("kind_of") TypeTests.Mood mood) {}

  @Test
  void creatingAgainChangesNothing() {
    Store<Indexed, Integer> store = create(Indexed.class, Integer.class);
    Indexed row = await(store.insert(new Indexed(null, 1, 2, 3, TypeTests.Mood.CROSS)));
    await(db.schema().create(Indexed.class, Indexed.class));
    assertThat(await(store.query().all())).containsExactly(row);
    await(store.insert(new Indexed(null, 1, 2, 4, null)));
    failure(DuplicateKeyException.class, store.insert(new Indexed(null, 9, 2, 3, null)));
  }

  record Ticket(Long id) {}

  @Test
  void aRowMayBeNothingButItsKey() {
    Store<Ticket, Long> tickets = create(Ticket.class, Long.class);
    assertThat(await(tickets.insertAllReturning(Flux.just(new Ticket(null), new Ticket(null)))))
        .containsExactly(new Ticket(1L), new Ticket(2L));
    assertThat(await(tickets.upsertAll(Flux.just(new Ticket(2L), new Ticket(7L))))).isEqualTo(2);
    assertThat(await(tickets.update(new Ticket(7L)))).isEqualTo(new Ticket(7L));
  }

  @Test
  void aMissingTableIsAnErrorThatSaysHowToMakeIt() {
    assertThat(failure(SluiceException.class, db.store(Ticket.class, Long.class).find(1L)))
        .containsIgnoringCase("ticket")
        .contains("schema().create");
  }
}

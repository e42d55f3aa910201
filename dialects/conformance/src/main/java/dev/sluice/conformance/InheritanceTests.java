package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.MappingException;
import dev.sluice.error.NotFoundException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Discriminator;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Mapping;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

abstract class InheritanceTests extends Fixture {
  @Inheritance(column = "kind")
  sealed interface Payment permits Cash, Cashless {
    Long id();

    int cents();
  }

  sealed interface Cashless extends Payment permits GiftCard, Transfer {}

  record Cash(Long id, int cents) implements Payment {}

  record GiftCard(Long id, int cents, int pin) implements Cashless {}

  @Discriminator("it's wired")
  record Transfer(Long id, String iban, int cents) implements Cashless {}

  private final List<Payment> all =
      List.of(new Cash(1L, 10), new GiftCard(2L, 20, 7), new Transfer(3L, "NO1", 30));
  private Store<Payment, Long> payments;

  InheritanceTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    payments = create(Payment.class, Long.class);
    await(payments.insertAll(Flux.fromIterable(all)));
  }

  @Inheritance
  sealed interface Timer {}

  record Coarse(Long id, Duration length) implements Timer {}

  record Fine(Long id, Duration length) implements Timer {}

  @Test
  void eachClassConvertsItsOwnValueOfASharedColumn() {
    Database timed =
        builder()
            .mapping(
                Mapping.of(Coarse.class)
                    .property(
                        "length",
                        column ->
                            column.converter(
                                Converter.of(
                                    Duration.class,
                                    Long.class,
                                    Duration::toSeconds,
                                    Duration::ofSeconds))))
            .mapping(
                Mapping.of(Fine.class)
                    .property(
                        "length",
                        column ->
                            column.converter(
                                Converter.of(
                                    Duration.class,
                                    Long.class,
                                    Duration::toMillis,
                                    Duration::ofMillis))))
            .of(pool(1));
    List<Timer> timers =
        List.of(new Coarse(1L, Duration.ofSeconds(5)), new Fine(2L, Duration.ofSeconds(5)));
    Store<Timer, Long> store = timed.store(Timer.class, Long.class);
    await(timed.schema().create(Timer.class).then(store.insertAll(Flux.fromIterable(timers))));
    assertThat(await(store.query().all())).containsExactlyInAnyOrderElementsOf(timers);
  }

  @Test
  void theBaseStoreGivesEachRowItsOwnClass() {
    assertThat(await(payments.query().orderBy(field(Payment::cents).asc()).all())).isEqualTo(all);
    assertThat(await(db.sql("select kind from payment order by id").as(String.class).all()))
        .containsExactly("cash", "gift_card", "it's wired");
    assertThat(await(payments.update(new Cash(2L, 5)).then(payments.find(2L))))
        .isEqualTo(new Cash(2L, 5));
  }

  @Test
  void aSubtypesStoreSeesAndChangesOnlyItsOwnRows() {
    Store<GiftCard, Long> cards = db.store(GiftCard.class, Long.class);
    assertThat(await(cards.query().all())).containsExactly(new GiftCard(2L, 20, 7));
    assertThat(
            await(db.store(Cashless.class, Long.class).findByKeys(Flux.just(1L, 2L, 3L)).count()))
        .isEqualTo(2);
    assertThat(await(cards.find(1L))).isNull();
    failure(NotFoundException.class, cards.update(new GiftCard(1L, 0, 0)));
    failure(DuplicateKeyException.class, cards.upsert(new GiftCard(1L, 0, 0)));
    assertThat(await(cards.deleteByKeys(Flux.just(1L, 3L)))).isZero();
    assertThat(
            await(
                cards
                    .where(field(GiftCard::cents).lt(15).or(field(GiftCard::cents).gt(25)))
                    .delete()))
        .isZero();
    assertThat(await(cards.insert(new GiftCard(9L, 1, 2)).then(payments.find(9L))))
        .isEqualTo(new GiftCard(9L, 1, 2));
  }

  @Test
  void anUnknownDiscriminatorIsAClearError() {
    execute("update payment set kind = 'barter' where id = 1");
    assertThat(failure(MappingException.class, payments.find(1L)))
        .contains("column kind", "cash, gift_card");
  }

  static class Animal {
    Long id;
    String name;
  }

  static final class Dog extends Animal {
    boolean guards;
  }

  @Test
  void aClassHierarchyMapsInCode() {
    db =
        builder()
            .mapping(Mapping.of(Animal.class).inheritance("species", Dog.class))
            .mapping(Mapping.of(Dog.class).discriminator("canis"))
            .of(pool(1));
    Store<Animal, Long> animals = create(Animal.class, Long.class);
    Dog rex = new Dog();
    rex.name = "Rex";
    rex.guards = true;
    await(animals.insertAll(Flux.just(new Animal(), rex)));
    assertThat(await(animals.findByKeys(Flux.just(1L, 2L))))
        .map(
            animal ->
                animal.id + " " + animal.name + " " + (animal instanceof Dog dog && dog.guards))
        .containsExactly("1 null false", "2 Rex true");
    assertThat(failure(MappingException.class, animals.insert(new Animal() {})))
        .contains("subtypes");
  }
}

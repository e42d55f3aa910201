package imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Imports into a database that has one flight, with a seat, a plan and a pilot. */
public final class Scenario {
  private Scenario() {}

  public static void fill(Database db) {
    await(db.schema().create(Tables.all()));
    Pilot pilot =
        await(db.store(Pilot.class).insert(Pilot.builder().name("Bo").phone("5").build()));
    await(
        db.store(Flight.class)
            .insertTree(
                Flight.builder()
                    .number("A")
                    .gate(3)
                    .pilotId(pilot.id())
                    .seats(List.of(Seat.builder().label("1").guest("Ann").build()))
                    .plan(Plan.builder().flightNumber("A").title("t").note("n").build())
                    .build()));
  }

  public static void childrenKeepWhatTheRouteLacks(Database db) {
    Flight before = stored(db);
    Flight changed =
        before
            .withSeats(List.of(before.seats().get(0).withLabel("2")))
            .withPlan(before.plan().withTitle("u"));
    await(PartXML.importInto(db, PartXML.write(Flux.just(changed))));
    assertThat(stored(db)).isEqualTo(changed);
  }

  public static void aSharedRowKeepsWhatTheRouteLacks(Database db) {
    Flight changed = stored(db).withPilot(stored(db).pilot().withName("Cy"));
    await(CrewXML.importInto(db, CrewXML.write(Flux.just(changed))));
    assertThat(stored(db)).isEqualTo(changed);
  }

  public static void aListWithNoKeyReplacesNoRowThatHoldsMore(Database db) {
    Flight before = stored(db);
    assertThatThrownBy(() -> await(KeylessXML.importInto(db, KeylessXML.write(Flux.just(before)))))
        .hasMessageContainingAll("<seats> has no key", "Seat.guest");
    assertThat(stored(db)).isEqualTo(before);
  }

  public static void noValueIsMadeUpForANewRow(Database db) {
    assertThatThrownBy(
            () -> await(PartXML.importInto(db, bytes("<Part><flight number='B'/></Part>"))))
        .hasMessageContaining("Flight.gate is mandatory");
    assertThatThrownBy(
            () -> await(LooseXML.importInto(db, bytes("<Loose><flight number='B'/></Loose>"))))
        .hasMessageContaining("Flight.gate is mandatory");
  }

  public static void noValueIsMadeUpForAStoredRow(Database db) {
    await(LooseXML.importInto(db, bytes("<Loose><flight number='A'/></Loose>")));
    assertThat(stored(db).gate()).isEqualTo(3);
  }

  public static void aChildIsNotTakenFromAnotherOwner(Database db) {
    Flight before = stored(db);
    Flux<ByteBuffer> document = LooseXML.write(Flux.just(before.withNumber("B")));
    assertThatThrownBy(() -> await(LooseXML.importInto(db, document)))
        .hasMessageContaining("belongs to another Flight");
    assertThat(stored(db)).isEqualTo(before);
  }

  public static void aTreeWriteGivesTheOwnersNaturalKey(Database db) {
    Plan plan = Plan.builder().title("t").build();
    Flight flight = Flight.builder().number("B").gate(1).plan(plan).build();
    assertThat(await(db.store(Flight.class).insertTree(flight)).plan().flightNumber())
        .isEqualTo("B");
  }

  public static void anErrorAdvisesNothingThatARouteLacks(Database db) {
    assertThatThrownBy(() -> await(PartXML.importInto(db, bytes("<Part><trip/></Part>"))))
        .hasMessageContaining("flight")
        .hasMessageNotContaining("at(...)");
  }

  private static Flight stored(Database db) {
    return await(
        db.store(Flight.class)
            .where(Flight.NUMBER.eq("A"))
            .with("seats")
            .with("plan")
            .with("pilot")
            .one());
  }

  private static Flux<ByteBuffer> bytes(String text) {
    return Flux.just(UTF_8.encode(text));
  }

  private static <T> T await(Mono<T> work) {
    return work.block(Duration.ofSeconds(60));
  }
}

package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Table;
import dev.sluice.read.Part;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Rules that hold whichever call turns rows into objects. */
@NullUnmarked
abstract class ReadPathTests extends Fixture {
  record Rack(Long id, @HasMany List<Tin> tins) {}

  record Tin(Long id, Long rackId, @NonNull String label, int grams) {}

  record Lid(Long id, Long tinId, @BelongsTo Tin tin) {}

  record Print(@NonNull String label, int grams) {}

  record PrintedRack(List<Print> tins) {}

  record PrintedLid(Print tin) {}

  @Table("tin")
  record Wrapped(Long id, @Embedded(prefix = "") Print print) {}

  @Table("rack")
  record SetRack(Long id, @HasMany("rackId") Set<Alike> tins) {}

  @Table("tin")
  static final class Alike {
    Long id;
    Long rackId;

    @Override
    public boolean equals(Object other) {
      return other instanceof Alike;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  record PrintSet(Set<Print> tins) {}

  @Table("tin")
  record Plainly(Long id, @Column("label") String text) {}

  @Table("tin")
  record Exactly(Long id, @Column("Label") String text) {}

  record Gauge(Long id, Double level) {}

  record Note(String text) implements Serializable {}

  record Envelope(Long id, Note note) {}

  record Twin(Long id, @ManyToMany List<Twin> twins) {}

  private Store<Tin, Long> tins;
  private Store<Rack, Long> racks;

  ReadPathTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void tables() {
    execute(
        "create table rack (id bigint primary key)",
        "create table tin (id bigint primary key, rack_id bigint, label varchar(9), grams numeric(20, 1))",
        "create table lid (id bigint primary key, tin_id bigint)",
        "insert into rack values (1)",
        "insert into tin values (1, 1, 'peas', 400)",
        "insert into lid values (1, 1)");
    tins = db.store(Tin.class, Long.class);
    racks = db.store(Rack.class, Long.class);
  }

  @Test
  void aNullNeverLandsInANonNullProperty() {
    everyRead().forEach(read -> assertThat(await(Flux.from(read))).hasSize(1));
    execute("update tin set label = null");

    assertEachIsRefused(everyRead(), "label");
  }

  @Test
  void aNumberIsNeitherWrappedNorRounded() {
    for (String misfit : List.of("5000000000", "1.5")) {
      execute("update tin set grams = " + misfit);

      assertEachIsRefused(everyRead(), "grams");
      assertEachIsRefused(
          List.of(
              tins.query().column(field(Tin::grams)).all(),
              tins.query().max(field(Tin::grams)),
              db.sql("select grams from tin").as(Integer.class).one(),
              db.sql("select array[grams] from tin").as(int[].class).one()),
          "");
    }
  }

  @Test
  void onlyAProjectionsSetMayMergeEqualRows() {
    execute("insert into tin values (2, 1, 'peas', 400)");

    assertEachIsRefused(
        List.of(
            db.store(SetRack.class, Long.class).with(SetRack::tins).find(1L),
            db.sql("select rack_id id, id t_id, rack_id t_rack_id from tin")
                .fold(Part.of(SetRack.class).with(SetRack::tins, Part.of(Alike.class, "t_")))),
        "equal");
    assertThat(await(racks.query().select(PrintSet.class).one()).tins())
        .containsExactly(new Print("peas", 400));
  }

  @Test
  void onlyANameInLowerCaseFindsAnUnquotedColumn() {
    assertThat(await(db.store(Plainly.class, Long.class).find(1L)).text()).isEqualTo("peas");
    failure(SluiceException.class, db.store(Exactly.class, Long.class).find(1L));
  }

  @Test
  void aSumThatMeetsANanIsAnError() {
    Store<Gauge, Long> gauges = create(Gauge.class, Long.class);
    await(gauges.insertAll(Flux.just(new Gauge(1L, 1.0), new Gauge(2L, Double.NaN))));

    // H2's driver fails to convert the sum before Sluice sees it.
    assertThatThrownBy(() -> await(gauges.query().sum(field(Gauge::level))))
        .isInstanceOfAny(MappingException.class, InvalidInputException.class);
  }

  @Test
  void aTypeIsNotStoredForBeingSerializable() {
    assertThatThrownBy(() -> db.store(Envelope.class, Long.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContaining("Envelope.note");
  }

  @Test
  void aClassThatLinksToItselfMustNameTheColumns() {
    assertThatThrownBy(() -> db.store(Twin.class, Long.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContaining("Twin.twins");
  }

  private List<Publisher<?>> everyRead() {
    Store<Lid, Long> lids = db.store(Lid.class, Long.class);
    return List.of(
        tins.find(1L),
        tins.findByKeys(Flux.just(1L)),
        tins.query().all(),
        tins.query().page(5),
        tins.query().pageAt(0, 5),
        tins.query().as(Print.class).all(),
        tins.query().select(Print.class).all(),
        tins.query()
            .select(Print.class)
            .with(Print::label, field(Tin::label))
            .with(Print::grams, field(Tin::grams))
            .all(),
        tins.where(everyRow()).updateReturning(field(Tin::rackId).set(1L)),
        tins.only(field(Tin::rackId)).update(new Tin(1L, 1L, "", 0)),
        db.store(Wrapped.class, Long.class).find(1L),
        racks.with(Rack::tins).find(1L),
        racks.query().select(PrintedRack.class).all(),
        lids.with(Lid::tin).find(1L),
        lids.query().select(PrintedLid.class).all(),
        db.unitOfWork().find(Tin.class, 1L),
        db.sql("select * from tin").as(Tin.class).all(),
        db.sql("select * from tin").asParts(Part.of(Tin.class)).all(),
        db.sql("select * from tin").fold(Part.of(Tin.class)));
  }

  private static void assertEachIsRefused(List<Publisher<?>> reads, String word) {
    assertSoftly(
        softly -> {
          for (Publisher<?> read : reads) {
            softly
                .assertThat(catchThrowable(() -> await(Flux.from(read))))
                .as("read %d", reads.indexOf(read))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining(word);
          }
        });
  }
}

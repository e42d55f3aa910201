package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.catalog.TableInfo;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Table;
import dev.sluice.schema.Migration;
import dev.sluice.schema.Schema;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a change of schema refuses, does not notice, or leaves alone. */
abstract class SchemaLimitTests extends Fixture {
  SchemaLimitTests(Backend backend) {
    super(backend);
  }

  record Crate(Long id, @HasMany List<Jar> jars) {}

  record Jar(Long id, Long crateId, String label) {}

  @Test
  void theTableOfARelatedClassThatIsNotGivenStaysAsItIs() {
    execute("create table jar (id int primary key, crate_id int, spare int)");
    TableInfo before = table("jar");
    Schema schema = db.schema();

    await(
        schema
            .create(Crate.class)
            .then(schema.adopt(Crate.class))
            .then(schema.migrateAllowingLoss(Crate.class))
            .then(schema.advanceSequences(Crate.class))
            .then(schema.drop(Crate.class)));

    assertThat(table("jar")).isEqualTo(before);
  }

  @Table("jar")
  record KeyedByLabel(Long id, Long crateId, @Id String label) {}

  @Test
  void anotherPrimaryKeyIsRefusedEvenWithConsentToLoss() {
    create(Jar.class, Long.class);
    TableInfo before = table("jar");

    assertThat(failure(MappingException.class, db.schema().migrateAllowingLoss(KeyedByLabel.class)))
        .contains("primary key");
    assertThat(table("jar")).isEqualTo(before);
  }

  @Table("jar")
  record Shorter(Long id, Long crateId, @Column(length = 3) String label) {}

  @Test
  void aShorterColumnNeverCutsStoredText() {
    Jar jar = await(create(Jar.class, Long.class).insert(new Jar(1L, null, "honey")));

    failure(MappingException.class, db.schema().migrate(Shorter.class));
    failure(SluiceException.class, db.schema().migrateAllowingLoss(Shorter.class));

    assertThat(await(db.store(Jar.class).query().all())).containsExactly(jar);
  }

  @Test
  void aKeyThatExistsGainsNoIdentity() {
    execute("create table crate (id bigint primary key)");

    await(db.schema().adopt(Crate.class));

    assertThat(await(db.schema().plan(Crate.class)).steps()).isEmpty();
  }

  enum Sizes {
    SMALL,
    LARGE
  }

  enum FewerSizes {
    SMALL
  }

  record Lid(Long id, @NativeEnum("width") Sizes width) {}

  @Table("lid")
  record SmallLid(Long id, @NativeEnum("width") FewerSizes width) {}

  @Test
  void anEnumLabelIsNeverRemoved() {
    create(Lid.class, Long.class);

    await(db.schema().migrateAllowingLoss(SmallLid.class));

    assertThat(await(db.store(Lid.class).insert(new Lid(1L, Sizes.LARGE))).width)
        .isEqualTo(Sizes.LARGE);
  }

  record Cork(Long id, @NativeEnum("width") Sizes width) {}

  @Test
  void anEnumTypeOutlivesADroppedTableWhileAnotherUsesIt() {
    await(db.schema().create(Lid.class, Cork.class).then(db.schema().drop(Lid.class)));

    assertThat(await(db.store(Cork.class).insert(new Cork(1L, Sizes.LARGE))).width)
        .isEqualTo(Sizes.LARGE);
  }

  record Tally(
      Long id,
      @Column(defaultSql = "3 + 4") Integer fixed,
      @Column(defaultSql = "abs(4 + 4)") Integer called,
      @Computed("fixed * 2") Integer twice) {}

  @Table("tally")
  record Retallied(
      Long id,
      @Column(defaultSql = "3 + 5") Integer fixed,
      @Column(defaultSql = "abs(5 + 5)") Integer called,
      @Computed("fixed * 3") Integer twice) {}

  @Test
  void aChangedConstantDefaultIsNoticedButNotAFunctionOrAComputedExpression() {
    create(Tally.class, Long.class);

    assertThat(await(db.schema().plan(Retallied.class)).steps())
        .map(Migration.Step::description)
        .singleElement()
        .asString()
        .contains("tally.fixed");
  }

  private TableInfo table(String name) {
    return await(db.schema().inspect()).table(name).orElseThrow();
  }
}

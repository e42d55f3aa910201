package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.query.Condition;
import dev.sluice.query.Include;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Relations whose two sides compare text differently, held against the database's foreign key. */
abstract class TextKeyTests extends Fixture {
  private static final List<String> SPELLINGS = List.of("ab", "AB", "ab ", "ab0", "abcde", "x");

  record Land(
      @Id String code,
      int number,
      @HasMany List<Town> towns,
      @HasOne Flag flag,
      @ManyToMany(value = "border", from = "one", to = "other") List<Land> neighbours) {}

  record Town(int id, String landCode, @BelongsTo Land land) {}

  record Flag(int id, String landCode) {}

  TextKeyTests(Backend backend) {
    super(backend);
  }

  @Test
  void everyRelationPairsTheRowsThatTheForeignKeyDoes() {
    boolean postgres = url.contains("postgres");
    List<String> types = new ArrayList<>(List.of("varchar(5)", "char(5)"));
    if (postgres) {
      execute(
          "create extension citext",
          "create collation blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
      types.addAll(List.of("text", "citext", "text collate blind"));
    } else {
      types.addAll(List.of("varchar", "varchar_ignorecase(5)"));
    }
    boolean mixesCollations =
        !postgres
            || await(
                    db.sql("select current_setting('server_version_num')::int")
                        .as(Integer.class)
                        .one())
                < 180_000;
    for (String key : types) {
      for (String reference : types) {
        // These are the pairs for which PostgreSQL can make a foreign key.
        if ((reference.equals("citext") ? !key.equals("char(5)") : !key.equals("citext"))
            && (mixesCollations || key.endsWith("blind") == reference.endsWith("blind"))) {
          db = builder().of(pool(1));
          compare(key, reference);
          execute("drop table town, flag, border, land");
        }
      }
    }
  }

  private void compare(String key, String reference) {
    String foreign = reference + " references land (code)";
    execute(
        "create table land (code " + key + " primary key, number int)",
        "create table town (id int primary key, land_code " + foreign + ")",
        "create table flag (id int primary key, land_code " + foreign + ")",
        "create table border (one " + foreign + ", other " + foreign + ")",
        "create index on town (land_code)");
    Map<Integer, Integer> landOfTown = fill();
    Store<Land, String> lands = db.store(Land.class, String.class);
    Store<Town, Integer> towns = db.store(Town.class, Integer.class);
    String types = reference + " to " + key;
    assertThat(landOfTown).as(types).isNotEmpty();

    for (Land land : await(lands.query().with(Include.all(1)).all())) {
      List<Integer> own =
          landOfTown.keySet().stream().filter(id -> landOfTown.get(id) == land.number()).toList();
      assertThat(land.towns()).as(types).map(Town::id).containsExactlyInAnyOrderElementsOf(own);
      assertThat(land.flag() != null).as(types).isEqualTo(!own.isEmpty());
      assertThat(land.neighbours())
          .as(types)
          .hasSameSizeAs(own)
          .allMatch(other -> other.number() == land.number());
      Condition<Land> self = field(Land::number).eq(land.number());
      assertThat(await(towns.where(Condition.whose(Town::land, self)).keys()))
          .as(types)
          .containsExactlyInAnyOrderElementsOf(own);
      assertThat(await(lands.where(Condition.anyOf(Land::neighbours, self)).count()))
          .as(types)
          .isEqualTo(Math.min(1, own.size()));
    }
    for (Town town : await(towns.query().with(Town::land).all())) {
      assertThat(town.land()).as(types).isNotNull();
      assertThat(town.land().number()).as(types).isEqualTo(landOfTown.get(town.id()));
      Condition<Land> itsLand = Condition.anyOf(Land::towns, field(Town::id).eq(town.id()));
      assertThat(await(lands.where(itsLand).all())).as(types).containsExactly(town.land());
    }
  }

  /** A town belongs to the land with whose arrival the foreign key lets it in. */
  private Map<Integer, Integer> fill() {
    Map<Integer, Integer> landOfTown = new HashMap<>();
    for (int land = 0; land < SPELLINGS.size(); land++) {
      if (!stores("insert into land values ('%s', %d)".formatted(SPELLINGS.get(land), land))) {
        continue;
      }
      for (int town = SPELLINGS.size() - 1; town >= 0; town--) {
        String code = SPELLINGS.get(town);
        if (stores("insert into town values (%d, '%s')".formatted(town, code))) {
          landOfTown.put(town, land);
          execute("insert into border values ('%s', '%1$s')".formatted(code));
          stores("insert into flag values (%d, '%s')".formatted(land, code));
        }
      }
    }
    return landOfTown;
  }

  private boolean stores(String insert) {
    return await(
        db.sql(insert)
            .execute()
            .thenReturn(true)
            .onErrorResume(ConstraintException.class, e -> Mono.just(false)));
  }
}

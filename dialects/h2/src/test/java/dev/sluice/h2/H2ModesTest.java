package dev.sluice.h2;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.read.Query;
import io.r2dbc.spi.IsolationLevel;
import java.net.URLEncoder;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** H2 as other programs set it up. */
@NullUnmarked
class H2ModesTest {
  record Folder(Long id, @Unique String name, @HasMany List<Scan> scans) {}

  record Scan(Long id, Long folderId, int size, Binary content) {}

  @Table("folder")
  record Labelled(
      Long id,
      @Column(length = 9, required = true) String name,
      @Column(defaultValue = "7") int weight) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MODE=PostgreSQL",
        "MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE",
        "DATABASE_TO_UPPER=FALSE",
        "MODE=MSSQLServer",
        "MODE=Oracle",
        "MODE=MySQL",
        "MODE=DB2",
        "MODE=STRICT"
      })
  void theEverydayCallsWork(String options) {
    try (Database db =
        Database.connect(
            "r2dbc:h2:mem:///"
                + UUID.randomUUID()
                + "?options="
                + URLEncoder.encode(options, UTF_8))) {
      db.schema()
          .create(Folder.class, Scan.class)
          .then(db.schema().validate(Folder.class, Scan.class))
          .block();
      assertThat(db.schema().plan(Folder.class, Scan.class).block().statements()).isEmpty();
      Store<Folder, Long> folders = db.store(Folder.class, Long.class);
      Folder first =
          folders
              .insertTree(
                  new Folder(null, "a", List.of(new Scan(null, null, 1, Binary.of(new byte[3])))))
              .block();
      folders
          .by(field(Folder::name))
          .upsertAll(Flux.just(new Folder(null, "a", null), new Folder(null, "b", null)))
          .block();
      Query<Folder, Long> byName = folders.query().orderBy(field(Folder::name).asc());

      assertThat(byName.offset(1).limit(1).one().block().name).isEqualTo("b");
      assertThat(
              byName
                  .page(1)
                  .flatMap(page -> byName.page(1, page.next().orElseThrow()))
                  .block()
                  .items())
          .hasSize(1);
      assertThat(byName.max(field(Folder::name)).block()).isEqualTo("b");
      assertThat(folders.with(Folder::scans).find(first.id).block().scans.get(0).content.length())
          .isEqualTo(3);
      assertThat(db.inTransaction(byName.where(everyRow()).limit(1).forUpdate().delete()).block())
          .isOne();
      db.schema()
          .migrateAllowingLoss(Labelled.class)
          .then(db.schema().advanceSequences(Labelled.class))
          .block();
      assertThat(db.store(Labelled.class).query().one().block().weight).isEqualTo(7);
    }
  }

  record Count(
      Long id, Long n, @Column(length = 40) String state, @Column(length = 9) List<String> pair) {}

  @Test
  void aColumnThatIsWidenedKeepsTheSettingsThatH2WouldDrop() {
    try (Database db = Database.connect("r2dbc:h2:mem:///" + UUID.randomUUID())) {
      db.sql(
              "create domain stage as varchar(10) on update 'edited'; create table count (id bigint primary key, n int default 3 default on null, state stage, pair varchar(5) array[2])")
          .execute()
          .block();

      db.schema()
          .migrate(Count.class)
          .then(
              db.sql("insert into count values (1, null, 'new', null); update count set id = 2")
                  .execute())
          .block();

      assertThat(db.store(Count.class).query().one().block())
          .isEqualTo(new Count(2L, 3L, "edited", null));
      assertThatThrownBy(
              () -> db.sql("update count set pair = array['a', 'b', 'c']").execute().block())
          .isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void aUserWhoIsNoAdministratorCanWork() {
    String name = UUID.randomUUID().toString();
    try (Database admin = Database.connect("r2dbc:h2:mem:///" + name)) {
      admin
          .schema()
          .create(Folder.class, Scan.class)
          .then(
              admin
                  .sql(
                      "create user plain password 'word'; grant select, insert, update, delete on folder to plain")
                  .execute())
          .block();

      try (Database db = Database.connect("r2dbc:h2:mem://plain:word@/" + name)) {
        Store<Folder, Long> folders = db.store(Folder.class, Long.class);
        db.inTransaction(
                TransactionOptions.defaults().isolation(IsolationLevel.SERIALIZABLE),
                folders.insert(new Folder(null, "a", null)))
            .block();

        assertThat(folders.query().count().block()).isOne();
      }
    }
  }
}

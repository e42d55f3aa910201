package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.TableName;
import dev.sluice.mapping.Unique;
import dev.sluice.schema.Migration;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class SchemaTests extends Fixture {
  private static final String AWKWARD = "it's; \"quoted\" \\ -- é $$ now()";

  SchemaTests(Backend backend) {
    super(backend);
  }

  @Table(value = "order", schema = "Verkäufe", comment = AWKWARD)
  @Index({"size", "group"})
  record Sale(
      UUID id,
      @Column(length = 40, required = true, defaultValue = AWKWARD, comment = AWKWARD) String group,
      @Column(value = "größe", precision = 9, scale = 2, defaultValue = "-1.5") BigDecimal size,
      @Unique @Column("MixedCase") int mixed,
      @NativeEnum @Column(defaultValue = "CALM") TypeTests.Mood mood,
      @Column(defaultValue = "2024-01-01T00:00:00Z") Instant since,
      @Computed @Column(defaultSql = "current_date") LocalDate day,
      @Column(length = 3) List<String> codes) {}

  @Test
  void whatIsCreatedIsInspectedAndNeedsNoMigration() {
    await(db.schema().create(Sale.class));
    TableInfo table = inspect().tables().get(0);
    assertThat(table.name()).isEqualTo(new TableName("Verkäufe", "order"));
    assertThat(List.of(table.comment(), table.column("group").orElseThrow().comment()))
        .containsOnly(AWKWARD);
    assertThat(table.column("group").orElseThrow())
        .matches(column -> column.required() && column.type().length() == 40);
    assertThat(table.columns().get(2).type())
        .isEqualTo(new ColumnType(SqlType.of(Kind.DECIMAL), 0, 9, 2));
    assertThat(table.column("mood").orElseThrow().type().sqlType().enumType().labels())
        .containsExactly("CALM", "CROSS");
    assertThat(table.primaryKey()).containsExactly("id");
    assertThat(table.indexes())
        .map(index -> index.unique() + " " + index.columns().get(index.columns().size() - 1))
        .containsExactlyInAnyOrder("false group", "true MixedCase");
    assertThat(await(db.schema().validate(Sale.class).then(db.schema().plan(Sale.class))).script())
        .isEmpty();

    execute(
        "insert into "
            + backend.dialect().syntax().quote(table.name())
            + " (\"MixedCase\") values (1)");
    assertThat(await(db.store(Sale.class).query().one()))
        .matches(
            sale ->
                sale.group().equals(AWKWARD)
                    && sale.day() != null
                    && sale.mood() == TypeTests.Mood.CALM);
  }

  @Test
  void everyTypeIsReadBackAsItWasMade() {
    Class<?>[] all = {
      TypeTests.Scalars.class,
      TypeTests.Collected.class,
      TypeTests.Doc.class,
      BinaryTests.Document.class,
      MappingTests.Page.class,
      InheritanceTests.Cash.class
    };
    assertThat(
            await(
                    db.schema()
                        .create(all)
                        .then(db.schema().validate(all))
                        .then(db.schema().plan(all)))
                .script())
        .isEmpty();
  }

  record Hen(Long id, Long eggId, @BelongsTo Egg egg) {}

  record Egg(Long id, Long henId, @BelongsTo Hen hen) {}

  @Test
  void relationsBecomeForeignKeysInAnyOrderAndDropWithTheirTables() {
    List<Class<?>> classes = new ArrayList<>(List.of(Shop.TABLES));
    classes.addAll(List.of(Hen.class, Egg.class));
    Collections.reverse(classes);
    Class<?>[] all = classes.toArray(Class<?>[]::new);
    await(db.schema().create(all));
    assertThat(
            inspect().tables().stream()
                .flatMap(
                    table ->
                        table.foreignKeys().stream()
                            .map(
                                key ->
                                    table.name().name()
                                        + key.columns()
                                        + key.target().name()
                                        + (key.cascades() ? "!" : ""))))
        .containsExactlyInAnyOrder(
            "basket[client_id]client!",
            "card[client_id]client!",
            "line[basket_id]basket!",
            "line[product_code]product",
            "product_tag[product_id]product!",
            "product_tag[tag_id]tag!",
            "hen[egg_id]egg",
            "egg[hen_id]hen");
    assertThat(await(db.schema().plan(all)).script()).isEmpty();
    assertThat(await(db.schema().plan(Shop.Basket.class, Shop.Card.class)).script())
        .as("with only some of the classes")
        .isEmpty();
    assertThat(failure(SluiceException.class, db.schema().drop(Hen.class)))
        .contains("Nothing was changed");
    await(db.schema().drop(all).then(db.schema().drop(all)));
    assertThat(inspect().tables()).isEmpty();
  }

  @Test
  void aTableMadeEarlierGainsItsForeignKeyWhenItsTargetIsMade() {
    assertThat(
            await(
                    db.schema()
                        .create(Hen.class)
                        .then(db.schema().create(Hen.class, Egg.class))
                        .then(db.schema().plan(Hen.class, Egg.class)))
                .script())
        .isEmpty();
  }

  @Test
  void aSchemaChangeNeverCommitsTheTransactionAroundIt() {
    Store<Item, Long> items = create(Item.class, Long.class);
    failure(
        SluiceException.class,
        db.inTransaction(
            items
                .insert(Item.of(1))
                .then(db.schema().create(Hen.class))
                .then(Mono.error(new SluiceException("mine")))));
    assertThat(await(items.query().count())).isZero();
  }

  record Odd(Long id, int amount, String label, Integer big, @Unique String code, String doubled) {}

  @Test
  void validationListsEveryMismatchWithItsRemedy() {
    execute(
        "create table odd (id bigint primary key, amount int, big bigint, code varchar(9), doubled varchar(99) "
            + computed("code || code")
            + ")");
    assertThat(failure(MappingException.class, db.schema().validate(Odd.class, Item.class)))
        .contains(
            "Odd.amount is primitive",
            "Declare it as Integer",
            "odd.label, which does not exist",
            "Odd.big is of type Integer",
            "[code] to be unique",
            "Mark it @Computed",
            "table item");
  }

  @Test
  void someoneElsesTableIsValidAndItsIndexesAndUnmappedTypesAreKept() {
    execute(
        "create table item (id int primary key, name char(5) not null, amount smallint, extra time with time zone)",
        "create index theirs on item (amount)",
        "create view names as select name from item");
    await(db.schema().validate(Item.class));
    assertThat(inspect().table("names").orElseThrow().view()).isTrue();
    assertThat(inspect().table("item").orElseThrow().column("extra").orElseThrow())
        .matches(
            column ->
                column.type() == null
                    && column.typeName().toLowerCase(Locale.ROOT).contains("time zone"));
    assertThat(await(db.schema().plan(Item.class)).script())
        .contains(
            "-- left alone: the unmapped column item.extra", "-- safe: change column item.amount")
        .doesNotContain("theirs", "LOSSY");
    await(db.schema().adopt(Item.class));
    assertThat(await(db.schema().plan(Item.class)).script())
        .contains("-- LOSSY: drop column item.extra", "-- safe: change column item.amount")
        .doesNotContain("theirs");
  }

  @Table(value = "article", formerly = "item")
  record Article(
      Long id,
      @Column(formerly = "name") String title,
      @Unique Long amount,
      @Column(defaultValue = "7") int stock) {}

  @Test
  void aMigrationRenamesWhatIsDeclaredAndKeepsTheRows() {
    await(create(Item.class, Long.class).insert(Item.of(1)));
    execute("create table bystander (x int)");
    Migration plan = await(db.schema().plan(Article.class));
    assertThat(await(db.schema().migrate(Article.class)))
        .isEqualTo(plan)
        .matches(applied -> !applied.isLossy());
    assertThat(await(db.store(Article.class).query().one()))
        .isEqualTo(new Article(1L, "item 1", 1L, 7));
    assertThat(await(db.schema().plan(Article.class)).isEmpty()).isTrue();
    assertThat(inspect().tables())
        .map(table -> table.name().name())
        .containsExactly("article", "bystander");
  }

  record Piece(Long id, String label, Integer amount, Integer stock) {}

  record Listed(Long id, String label) {}

  @Test
  void aMappingInCodeSaysFormerNamesDefaultsCommentsAndViews() {
    await(create(Item.class, Long.class).insert(Item.of(1)));
    db =
        builder()
            .mapping(
                Mapping.of(Piece.class)
                    .formerly("item")
                    .comment("For sale")
                    .property(Piece::label, label -> label.formerly("name"))
                    .property(Piece::stock, stock -> stock.defaultSql("3 + 4")))
            .mapping(Mapping.of(Listed.class).view())
            .of(pool(1));
    await(db.schema().migrate(Piece.class, Listed.class));
    assertThat(await(db.store(Piece.class).query().one())).isEqualTo(new Piece(1L, "item 1", 1, 7));
    assertThat(inspect().tables())
        .map(table -> table.name().name() + ": " + table.comment())
        .containsExactly("piece: For sale");
  }

  @Test
  void theScriptOfAPlanRunsAsAFile() {
    await(db.sql(await(db.schema().plan(Sale.class, Hen.class, Egg.class)).script()).execute());
    assertThat(await(db.schema().plan(Sale.class, Hen.class, Egg.class)).isEmpty()).isTrue();
  }

  @Table("item")
  record Retitled(Long id, String title, Integer amount) {}

  @Table("item")
  record Demanding(Long id, @Column(required = true) String name, Integer amount, int stock) {}

  @Test
  void lossAndRowsInTheWayAreRefusedBeforeAnyChange() {
    await(create(Item.class, Long.class).insert(new Item(1L, null, 1)));
    Catalog before = inspect();
    assertThat(failure(MappingException.class, db.schema().migrate(Hen.class, Retitled.class)))
        .contains("drop column item.name", "migrateAllowingLoss");
    assertThat(failure(MappingException.class, db.schema().migrateAllowingLoss(Demanding.class)))
        .contains("item.stock is required", "item.name is to be required", "Give it a default");
    assertThat(inspect()).isEqualTo(before);
    await(db.schema().migrateAllowingLoss(Retitled.class));
    assertThat(await(db.store(Retitled.class).query().one())).isEqualTo(new Retitled(1L, null, 1));
  }

  @Table("item")
  record Stricter(Long id, String name, @Unique Integer amount, String note) {}

  @Test
  void aFailedMigrationIsUndoneOrSaysWhatStaysAndRunningAgainFinishesIt() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Flux.just(new Item(1L, "a", 5), new Item(2L, "b", 5))));
    String message = failure(SluiceException.class, db.schema().migrate(Stricter.class));
    boolean atomic = backend.dialect().ddl().lock().isPresent();
    assertThat(message)
        .contains("add a unique index", atomic ? "Nothing was changed" : "- add column item.note");
    assertThat(inspect().table("item").orElseThrow().column("note").isEmpty()).isEqualTo(atomic);
    assertThat(
            await(
                    items
                        .deleteByKey(2L)
                        .then(db.schema().migrate(Stricter.class))
                        .then(db.schema().plan(Stricter.class)))
                .isEmpty())
        .isTrue();
  }

  @Test
  void instancesThatStartTogetherDoNotCollide() {
    List<Database> instances = Stream.generate(() -> builder().of(pool(1))).limit(4).toList();
    assertThat(
            await(
                Flux.fromIterable(instances)
                    .flatMap(instance -> instance.schema().migrate(Shop.TABLES))))
        .hasSize(4)
        .filteredOn(applied -> !applied.isEmpty())
        .hasSize(1);
  }

  enum Moods {
    BORED,
    CALM,
    GLAD,
    CROSS
  }

  @Table("diary")
  record Before(Long id, @NativeEnum("mood") TypeTests.Mood mood) {}

  @Table("diary")
  record After(Long id, @NativeEnum("mood") Moods mood) {}

  @Test
  void aNativeEnumGainsItsNewConstants() {
    await(create(Before.class, Long.class).insert(new Before(1L, TypeTests.Mood.CROSS)));
    assertThat(failure(MappingException.class, db.schema().validate(After.class))).contains("GLAD");
    Store<After, Long> store = db.store(After.class, Long.class);
    assertThat(
            await(
                db.schema()
                    .migrate(After.class)
                    .then(store.insert(new After(2L, Moods.GLAD)))
                    .thenMany(store.query().all())))
        .containsExactlyInAnyOrder(new After(1L, Moods.CROSS), new After(2L, Moods.GLAD));
  }

  @Test
  void longNamesThatStartAlikeGetIndexesOfTheirOwn() {
    String stem = "x".repeat(60);
    db =
        builder()
            .mapping(
                Mapping.of(Item.class)
                    .table(stem)
                    .index("name")
                    .index("amount")
                    .unique("name", "amount"))
            .of(pool(1));
    await(db.schema().create(Item.class));
    assertThat(inspect().table(stem).orElseThrow().indexes()).hasSize(3);
  }

  private String computed(String expression) {
    String table =
        backend
            .dialect()
            .ddl()
            .addColumn(
                new TableName(null, "t"),
                new ColumnInfo("c", "TYPE", null, false, null, false, expression, null));
    return table.substring(table.indexOf("TYPE") + 4);
  }

  private Catalog inspect() {
    return await(db.schema().inspect());
  }
}

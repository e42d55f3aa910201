package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Mappings;
import io.r2dbc.pool.ConnectionPool;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Migrates seeded tables that have rows and rules, and then tries to break each rule. The
 * properties {@code sluice.migrations.seed} and {@code sluice.migrations.count} choose other runs.
 */
abstract class MigrationRuleTests extends Fixture {
  private static final long SEED = Long.getLong("sluice.migrations.seed", 1);
  private static final int COUNT = Integer.getInteger("sluice.migrations.count", 40);

  record Ware(Long id, String code, Long amount, BigDecimal price, String added) {}

  /** SQL that the table must refuse, for the reason given. */
  private record Rule(String reason, String breach) {}

  private Random random;
  private String table;
  private final List<Rule> rules = new ArrayList<>();
  private final List<String> log = new ArrayList<>();
  private boolean hasDefault;

  MigrationRuleTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void everyValueAndEveryRuleThatWasNotMeantToChangeSurvives() {
    ConnectionPool shared = pool(1);
    db = Database.of(shared);
    String caseBlind = backend.caseBlindText(db, 10).orElse("varchar(10)");
    execute(
        "create schema elsewhere",
        "create domain unbanned as varchar(10) default 'usual' check (value <> 'banned')",
        "create domain stricter as unbanned check (value <> 'it''s VALUE')",
        "create domain tally as integer check (value >= 0)");
    for (long seed = SEED; seed < SEED + COUNT; seed++) {
      random = new Random(new Random(seed).nextLong());
      rules.clear();
      log.clear();
      try {
        run(shared, caseBlind, "ware" + seed);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("Seed " + seed + ", after\n" + String.join("\n", log), e);
      }
    }
  }

  private void run(ConnectionPool shared, String caseBlind, String name) {
    Mapping<Ware> named = Mapping.of(Ware.class).table(name);
    named = random.nextBoolean() ? named : named.schema("elsewhere");
    table = Mappings.standard().with(named).model(Ware.class).table().toString();
    boolean own = random.nextInt(3) == 0;
    int length = random.nextBoolean() ? 40 : 0;
    int precision = random.nextBoolean() ? 20 : 0;
    hasDefault = false;
    if (own) {
      await(
          Database.builder()
              .mapping(mapping(named, 10, 6, true).only("id", "code", "amount", "price"))
              .of(shared)
              .schema()
              .create(Ware.class));
      rules.add(new Rule("the mapping's NOT NULL", "update %s set code = null"));
    } else {
      makeBySql(caseBlind, length, precision);
    }
    addOthersRules();
    apply(
        "insert into %s (id, code, amount, price) values (1, 'first', 5, 1.25), (2, 'second', 6, 2.5)");
    List<String> before = values();
    Database after = Database.builder().mapping(mapping(named, length, precision, own)).of(shared);

    log.add(await(after.schema().migrate(Ware.class)).script());

    assertThat(values()).isEqualTo(before);
    assertThat(await(after.schema().plan(Ware.class)).statements()).isEmpty();
    await(after.schema().validate(Ware.class));
    for (Rule rule : rules) {
      assertThat(
              await(
                  db.sql(rule.breach.formatted(table))
                      .execute()
                      .hasElement()
                      .onErrorReturn(
                          error ->
                              error instanceof ConstraintException
                                  || error instanceof InvalidInputException,
                          false)))
          .as("a breach of " + rule.reason)
          .isFalse();
    }
    if (length > 0 || own) {
      apply("update %s set code = 'longer than it could be' where id = 1");
    }
    if (hasDefault) {
      apply("insert into %s (id, amount) values (3, 1)");
      assertThat(await(after.store(Ware.class, Long.class).find(3L)).code).startsWith("usual");
    }
    execute("drop table " + table);
  }

  private Mapping<Ware> mapping(Mapping<Ware> named, int length, int precision, boolean required) {
    return named
        .property(
            Ware::code,
            code -> {
              code.length(length);
              if (required) {
                code.required();
              }
            })
        .property(Ware::price, price -> price.precision(precision, precision == 0 ? 0 : 2));
  }

  private void makeBySql(String caseBlind, int length, int precision) {
    String code =
        List.of("varchar(10)", "char(10)", caseBlind, "unbanned", "stricter")
            .get(random.nextInt(5));
    boolean ofDomain = !code.contains("(");
    boolean required = random.nextBoolean();
    boolean counted = random.nextBoolean();
    hasDefault = ofDomain || random.nextBoolean();
    apply(
        "create table %s (id int primary key, code "
            + code
            + (hasDefault && !ofDomain ? " default 'usual'" : "")
            + (required ? " not null" : "")
            + " unique, amount "
            + (counted ? "tally" : "smallint")
            + " not null, price numeric(6, 2), unmapped int default 1 check (unmapped = 1))");
    rules.add(
        new Rule(
            "the unique key",
            "update %s set code = '"
                + (code.equals(caseBlind) && !code.equals("varchar(10)") ? "FIRST" : "first")
                + "' where id = 2"));
    rules.add(new Rule("a NOT NULL", "update %s set amount = null"));
    rules.add(new Rule("an unmapped column's check", "update %s set unmapped = 2"));
    add(required, "the code's NOT NULL", "update %s set code = null");
    add(length == 0, "the length", "update %s set code = 'longer than it could be' where id = 1");
    add(precision == 0, "the precision", "update %s set price = 123456");
    add(counted, "a number's domain", "update %s set amount = -1");
    add(ofDomain, "a text's domain", "update %s set code = 'banned' where id = 1");
    add(
        code.equals("stricter"),
        "a domain of a domain",
        "update %s set code = 'it''s VALUE' where id = 1");
  }

  private void addOthersRules() {
    if (random.nextBoolean()) {
      apply("alter table %s add check (code <> 'odd' and price <> 13)");
      rules.add(new Rule("a check", "update %s set price = 13"));
    }
    if (random.nextBoolean()) {
      apply("alter table %s add unique (amount, price)");
      rules.add(new Rule("another's unique key", "update %s set amount = 1, price = 1"));
    }
    backend
        .triggerAgainstDeletes(table)
        .filter(sql -> random.nextBoolean())
        .ifPresent(
            sql -> {
              execute(sql);
              rules.add(new Rule("a trigger", "delete from %s"));
            });
  }

  private void add(boolean holds, String reason, String breach) {
    if (holds) {
      rules.add(new Rule(reason, breach));
    }
  }

  private void apply(String sql) {
    log.add(sql.formatted(table));
    execute(sql.formatted(table));
  }

  private List<String> values() {
    return await(
        db.sql(
                "select concat(id, ' ', rtrim(code), ' ', amount, ' ', cast(price as numeric(9, 2))) from "
                    + table
                    + " order by id")
            .as(String.class)
            .all());
  }
}

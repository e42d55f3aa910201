package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.Shop.Basket;
import dev.sluice.conformance.Shop.Client;
import dev.sluice.conformance.Shop.Line;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

abstract class JoinTests extends Fixture {
  private static final String JOIN =
      """
      select c.id, c.name, b.id b_id, b.client_id b_client_id, l.id line, l.basket_id, l.note, l.product_code, l.version
      from client c left join basket b on b.client_id = c.id left join line l on l.basket_id = b.id
      order by
      """;
  private static final Part<Client> CLIENT = Part.of(Client.class);
  private static final Part<Basket> BASKET = Part.of(Basket.class, "b_");
  private static final Part<Line> LINE = Part.of(Line.class).column("id", "line");

  private List<Client> stored;

  JoinTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void fill() {
    await(db.schema().create(Shop.TABLES));
    stored =
        await(
            Flux.just(
                    Shop.client("ann", Shop.basket("a", "c"), Shop.basket()),
                    Shop.client("bob"),
                    Shop.client("cy", Shop.basket("b")))
                .concatMap(db.store(Client.class)::insertTree));
  }

  @Test
  void aRowGivesSeveralObjectsAndAMissingSideIsAbsent() {
    assertThat(await(db.sql(JOIN + "c.id, b.id, l.id").asParts(CLIENT, BASKET, LINE).all()))
        .map(
            row ->
                row.get(CLIENT).orElseThrow().name()
                    + row.get(BASKET).map(basket -> " " + basket.id()).orElse("")
                    + row.get(LINE).map(Line::note).orElse(""))
        .containsExactly("ann 1a", "ann 1c", "ann 2", "bob", "cy 3b");
  }

  @Test
  void rowsFoldIntoParentsWithTheirChildren() {
    Part<Client> tree = CLIENT.with(Client::baskets, BASKET.with(Basket::lines, LINE));
    assertThat(await(db.sql(JOIN + "c.id, b.id, l.id").fold(tree))).isEqualTo(stored);
    PlainSql scattered = db.sql(JOIN + "l.note nulls last, c.id");
    assertThat(failure(InvalidInputException.class, scattered.fold(tree))).contains("not together");
    assertThat(await(scattered.foldUnordered(tree))).containsExactlyInAnyOrderElementsOf(stored);
  }

  @Test
  void aPredicateChoosesRowsAndACallbackFollowsEachBuild() {
    List<String> built = new CopyOnWriteArrayList<>();
    Part<Line> chosen =
        LINE.when(row -> "ann".equals(row.get("name"))).afterBuild(line -> built.add(line.note()));
    assertThat(
            await(
                db.sql(JOIN + "l.id")
                    .asParts(chosen)
                    .all()
                    .filter(row -> row.get(chosen).isPresent())))
        .hasSize(2);
    assertThat(built).containsExactly("a", "c");
    assertThat(
            failure(
                MappingException.class,
                db.sql(JOIN + "1").asParts(Part.of(Basket.class, "x_")).all()))
        .contains("[x_id, x_client_id]");
  }
}

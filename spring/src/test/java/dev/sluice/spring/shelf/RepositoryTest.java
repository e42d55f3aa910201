package dev.sluice.spring.shelf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.error.StaleException;
import dev.sluice.spring.SluiceTest;
import dev.sluice.spring.shelf.Stacks.Box;
import dev.sluice.spring.shelf.Stacks.Boxes;
import dev.sluice.spring.shelf.Stacks.Label;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ReactiveAuditorAware;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.r2dbc.mapping.event.AfterConvertCallback;
import org.springframework.data.r2dbc.mapping.event.AfterSaveCallback;
import org.springframework.data.r2dbc.mapping.event.BeforeSaveCallback;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What repositories do beyond Spring Data R2DBC's, in the test slice. */
@SluiceTest
@Timeout(30)
@NullUnmarked
class RepositoryTest {
  record Lid(
      Long id,
      @org.springframework.data.annotation.CreatedDate Instant made,
      @org.springframework.data.annotation.CreatedBy String maker) {}

  private static final Queue<String> statements = new ConcurrentLinkedQueue<>();

  @TestConfiguration
  static class Beans {
    @Bean
    StatementListener recorder() {
      return event -> statements.add(event.sql());
    }

    @Bean
    ReactiveAuditorAware<String> auditor() {
      return () -> Mono.just("ann");
    }

    @Bean
    Clock clock() {
      return Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);
    }

    @Bean
    @SuppressWarnings(
        "deprecation") // An OutboundRow holds the Parameter class that Spring is retiring.
    BeforeSaveCallback<Box> tare() {
      return (box, row, table) -> {
        if ("tared".equals(box.label())) {
          row.put("weight", org.springframework.r2dbc.core.Parameter.from(-1));
        }
        return Mono.just(box);
      };
    }

    @Bean
    AfterConvertCallback<Box> reveal() {
      return (box, table) ->
          Mono.just(
              "tared".equals(box.label())
                  ? new Box(box.number(), "read", box.weight(), box.version())
                  : box);
    }

    @Bean
    AfterSaveCallback<Box> announce() {
      return (box, row, table) ->
          Mono.just("loud".equals(box.label()) ? new Box(box.number(), "LOUD", null, 0L) : box);
    }
  }

  @Autowired ApplicationContext context;
  @Autowired Boxes boxes;
  @Autowired Stacks.Bins bins;
  @Autowired Store<Lid, Long> lids;
  private List<Box> stored;

  @BeforeEach
  void fill() {
    Flux<Box> ten = Flux.range(0, 10).map(n -> box("b" + n % 2, n % 3 == 0 ? null : n % 4));
    stored = boxes.deleteAll().thenMany(boxes.saveAll(ten)).collectList().block();
    statements.clear();
  }

  @Test
  void theSliceHasTheTableOfAStoreThatOnlyTheTestInjectsAndNoOtherComponent() {
    assertThat(lids.insert(new Lid(1L, null, null)).block())
        .isEqualTo(new Lid(1L, Instant.EPOCH, "ann"));
    assertThat(context.getBeanNamesForType(Porter.class)).isEmpty();
  }

  @Test
  void aRowOrAnObjectThatComesTwiceIsSavedInTurn() {
    Box first = stored.get(0);
    List<Box> saved =
        boxes
            .saveAll(List.of(first, new Box(first.number(), "second", 1, first.version() + 1)))
            .collectList()
            .block();
    assertThat(saved).map(Box::version).containsExactly(first.version() + 1, first.version() + 2);

    Stacks.Bin bin = new Stacks.Bin();
    bin.label = "twice";
    assertThat(
            bins.deleteAll().thenMany(bins.saveAll(List.of(bin, bin))).then(bins.count()).block())
        .isOne();
    assertThatThrownBy(() -> bins.deleteByLabelNot(null).block())
        .hasMessageContaining("must not be null");
    assertThatThrownBy(() -> bins.deleteByLabelNotIn(Arrays.asList("a", null)).block())
        .hasMessageContaining("must not be null");
  }

  @Test
  void aFailedSaveAllTakesItsKeysBackSoThatItCanBeRepeated() {
    Stacks.Bin first = new Stacks.Bin();
    Stacks.Bin second = new Stacks.Bin();
    first.label = "first";
    second.label = String.valueOf(Character.MIN_HIGH_SURROGATE);
    Flux<Stacks.Bin> both = bins.saveAll(List.of(first, first, second));

    assertThatThrownBy(bins.deleteAll().thenMany(both)::blockLast).hasMessageContaining("label");
    assertThat(first.id).isNull();

    second.label = "second";
    both.blockLast();
    assertThat(bins.findAll().map(bin -> bin.id).collectList().block())
        .containsExactlyInAnyOrder(first.id, second.id);
  }

  @Test
  void aDeleteForOneObjectThatMatchesSeveralDeletesNone() {
    boxes.saveAll(List.of(box("twin", 1), box("twin", 2), box("single", 3))).blockLast();
    assertThatThrownBy(boxes.removeByLabel("twin")::block)
        .isInstanceOf(IncorrectResultSizeDataAccessException.class);
    assertThat(boxes.removeByLabel("single").block().weight()).isEqualTo(3);
    assertThat(boxes.removeByLabel("single").block()).isNull();
    assertThat(boxes.deleteByLabel("twin").count().block()).isEqualTo(2);
  }

  @Test
  void saveAllIsSetBasedAndAtomic() {
    Flux<Box> mixed =
        Flux.range(0, 2000).map(n -> box("new", n)).concatWith(Flux.fromIterable(stored));
    assertThat(boxes.saveAll(mixed).count().block()).isEqualTo(2010);
    assertThat(statements).hasSizeLessThan(10);
    assertThatThrownBy(boxes.saveAll(mixed)::blockLast)
        .isInstanceOf(OptimisticLockingFailureException.class);
    assertThat(boxes.count().block()).isEqualTo(2010);
  }

  @Test
  void theStoreKeepsItsOwnMeanings() {
    boxes.store().update(stored.get(0)).block();
    assertThatThrownBy(boxes.store().update(stored.get(0))::block)
        .isInstanceOf(StaleException.class);
    assertThat(boxes.store().insert(box("zero", 1)).block().number()).isZero();
  }

  @Test
  void concurrentLookupsShareStatements() {
    assertThat(
            Flux.range(0, 2000)
                .flatMap(n -> boxes.findById(stored.get(n % 10).number()), 256)
                .count()
                .block())
        .isEqualTo(2000);
    assertThat(statements).hasSizeLessThan(2000);
  }

  @Test
  void windowsWalkEveryOrderInBothDirectionsOverTiesAndNulls() {
    for (Sort sort :
        List.of(
            Sort.by("weight"),
            Sort.by("weight").descending(),
            Sort.by("label").descending().and(Sort.by("weight")))) {
      List<Box> expected = boxes.findAll(sort.and(Sort.by("number"))).collectList().block();
      Flux<Window<Box>> forward =
          boxes
              .findFirst3By(ScrollPosition.keyset(), sort)
              .expand(
                  last ->
                      last.hasNext() ? boxes.findFirst3By(last.positionAt(2), sort) : Mono.empty());
      assertThat(forward.take(10).concatMapIterable(Window::getContent).collectList().block())
          .isEqualTo(expected);
      Flux<Window<Box>> backward =
          boxes
              .findFirst3By(ScrollPosition.keyset().backward(), sort)
              .expand(
                  last ->
                      last.hasNext() ? boxes.findFirst3By(last.positionAt(0), sort) : Mono.empty());
      List<Box> walked = new ArrayList<>();
      backward.take(10).doOnNext(window -> walked.addAll(0, window.getContent())).blockLast();
      assertThat(walked).isEqualTo(expected);
    }
  }

  @Test
  void pagesAndSlicesKnowWhatFollows() {
    var page = boxes.findDistinctBy(PageRequest.of(1, 1, Sort.by("label"))).block();
    assertThat(page.getContent()).containsExactly(new Label("b1"));
    assertThat(page.getTotalElements()).isEqualTo(2);
    assertThat(boxes.findByWeightNotNull(PageRequest.of(0, 3)).block().hasNext()).isTrue();
    assertThat(boxes.findByWeightNotNull(PageRequest.of(1, 3)).block().hasNext()).isFalse();
  }

  @Test
  void aSortCanPutNullsAtEitherEndAndIgnoreCase() {
    assertThat(boxes.findAll(Sort.by(Sort.Order.asc("weight").nullsFirst())).blockFirst().weight())
        .isNull();
    assertThat(boxes.findAll(Sort.by(Sort.Order.desc("weight").nullsLast())).blockFirst().weight())
        .isEqualTo(3);
    boxes.save(box("Z", 1)).block();
    assertThat(boxes.findAll(Sort.by(Sort.Order.desc("label").ignoreCase())).blockFirst().label())
        .isEqualTo("Z");
  }

  @Test
  void sluicesOwnAnnotationsLockAndModify() {
    assertThat(boxes.findFirstByOrderByNumber().block()).isEqualTo(stored.get(0));
    assertThat(statements).anyMatch(sql -> sql.contains("FOR UPDATE SKIP LOCKED"));
    assertThat(boxes.deleteByLabel("b0").count().block()).isEqualTo(5);
    assertThat(boxes.weigh(1).block()).isEqualTo(5);
  }

  @Test
  void callbacksSeeTheRowAndTheResults() {
    assertThat(boxes.save(box("tared", 5)).flatMap(saved -> boxes.findById(saved.number())).block())
        .extracting(Box::label, Box::weight)
        .containsExactly("read", -1);
    assertThat(boxes.saveAll(List.of(box("loud", 1), box("loud", 2))).blockLast().label())
        .isEqualTo("LOUD");
  }

  private static Box box(String label, Integer weight) {
    return new Box(0, label, weight, null);
  }
}

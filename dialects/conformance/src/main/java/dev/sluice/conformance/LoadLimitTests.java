package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sluice.Store;
import dev.sluice.error.LoadFailedException;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.Rejected;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Where a load's resuming and its rejecting meet. */
abstract class LoadLimitTests extends Fixture {
  LoadLimitTests(Backend backend) {
    super(backend);
  }

  record Refused(Long id, long place) {}

  @Test
  void whatTheHandlerWritesIsStoredOnceThoughItSeesARowAgain() {
    Store<Item, Long> items = create(Item.class, Long.class);
    Store<Refused, Long> refused = create(Refused.class, Long.class);
    Flux<Item> source = Item.upTo(30).map(item -> item.id() % 10 == 5 ? Item.of(1) : item);
    LoadOptions<Item> options =
        LoadOptions.<Item>insert().commitEvery(10).commitAfter(Duration.ofHours(1)).checkpoint("a");
    Function<Rejected<Item>, Publisher<?>> note =
        row -> refused.insert(new Refused(null, row.position()));
    Function<Rejected<Item>, Publisher<?>> noteAndFail =
        row ->
            Mono.from(note.apply(row))
                .then(
                    row.position() == 14 ? Mono.error(new IllegalStateException()) : Mono.empty());

    failure(LoadFailedException.class, items.load(source, options.rejectUpTo(2, noteAndFail)));
    await(items.load(source, options.rejectUpTo(2, note)));

    assertThat(await(refused.query().all()))
        .map(Refused::place)
        .containsExactlyInAnyOrder(4L, 14L, 24L);
    assertThat(await(items.query().count())).isEqualTo(27);
  }

  @Test
  void aPositionAndACheckpointAreRefusedTogether() {
    LoadOptions<Item> options = LoadOptions.insert();
    assertThrows(IllegalArgumentException.class, () -> options.checkpoint("a").resumeAt(1));
    assertThrows(IllegalArgumentException.class, () -> options.resumeAt(1).checkpoint("a"));
  }
}

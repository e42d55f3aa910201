package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Column;
import dev.sluice.write.LoadOptions;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Limits that H2 has and PostgreSQL has not. */
@NullUnmarked
class H2LimitsTest extends Fixture {
  H2LimitsTest() {
    super(new H2Backend());
  }

  record Tag(Long id, @Column(length = 3) String word, List<Integer> counts) {}

  @Test
  void textThatIsTooLongOnlyByItsTrailingSpacesIsRefused() {
    Store<Tag, Long> tags = create(Tag.class, Long.class);
    Tag padded = new Tag(null, "ab    ", null);

    failure(InvalidInputException.class, tags.insert(padded));
    failure(InvalidInputException.class, tags.insertAll(Flux.just(padded, padded)));
  }

  @Test
  void anArrayHoldsAtMost65536Elements() {
    Store<Tag, Long> tags = create(Tag.class, Long.class);

    await(tags.insert(new Tag(1L, null, Collections.nCopies(65_536, 1))));
    failure(
        InvalidInputException.class,
        tags.insert(new Tag(2L, null, Collections.nCopies(65_537, 1))));
  }

  @Test
  void aChangeOfSchemaIsRefusedInATransaction() {
    assertThat(failure(SluiceException.class, db.inTransaction(db.schema().migrate(Tag.class))))
        .contains("Do it outside");
  }

  record Step(Long id, Long nextId) {}

  @Test
  void aLoadRejectsARowThatRefersToALaterOneIfNoRelationSaysSo() {
    execute("create table step (id bigint primary key, next_id bigint references step)");
    Store<Step, Long> steps = db.store(Step.class, Long.class);

    await(
        steps.load(
            Flux.just(new Step(1L, 2L), new Step(2L, null)),
            LoadOptions.<Step>insert().rejectUpTo(1, Flux::just)));

    assertThat(await(steps.query().keys())).containsExactly(2L);
  }
}

package dev.sluice.spring.shelf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.connection.StatementListener;
import dev.sluice.spring.SluiceTest;
import dev.sluice.spring.SqlQuery;
import dev.sluice.spring.shelf.Stacks.Box;
import dev.sluice.spring.shelf.Stacks.Boxes;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.data.r2dbc.mapping.event.BeforeSaveCallback;
import org.springframework.data.repository.Repository;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Which columns a repository writes and reads. */
@SluiceTest
@Timeout(30)
@NullUnmarked
class MappedColumnsTest {
  private static final Queue<String> statements = new ConcurrentLinkedQueue<>();

  @TestConfiguration
  static class Beans {
    @Bean
    StatementListener recorder() {
      return event -> statements.add(event.sql());
    }

    @Bean
    @SuppressWarnings("deprecation") // Spring is retiring the Parameter of an OutboundRow.
    BeforeSaveCallback<Box> paint() {
      return (box, row, table) -> {
        row.put("colour", org.springframework.r2dbc.core.Parameter.from("red"));
        return Mono.just(box);
      };
    }
  }

  @Autowired Boxes boxes;

  @Test
  void aCallbackCannotAddAColumnThatIsNotMapped() {
    Box box = new Box(0, "new", 1, null);

    assertThatThrownBy(boxes.save(box)::block).hasMessageContaining("colour");
    assertThatThrownBy(boxes.saveAll(List.of(box, box))::blockLast).hasMessageContaining("colour");
  }

  @Test
  void aProjectionToARecordSelectsOnlyItsColumns() {
    statements.clear();

    boxes.findDistinctBy(PageRequest.of(0, 5)).block();

    assertThat(String.join("\n", statements))
        .containsIgnoringCase("label")
        .doesNotContainIgnoringCase("weight");
  }

  interface Declared extends Repository<Box, Long> {
    @SqlQuery("select * from crate")
    Flux<Box> all(Sort sort);
  }

  @Test
  void aSortAddsNothingToADeclaredQuery(@Autowired Declared declared) {
    statements.clear();

    declared.all(Sort.by("weight")).blockLast();

    assertThat(statements).containsExactly("select * from crate");
  }
}

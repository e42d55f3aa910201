package dev.sluice.spring.shelf;

import dev.sluice.spring.EnableSluiceRepositories;
import dev.sluice.spring.ForUpdate;
import dev.sluice.spring.SluiceRepository;
import dev.sluice.spring.SqlQuery;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An application for the tests of repositories. */
@SpringBootApplication
@EnableSluiceRepositories(considerNestedRepositories = true)
@NullUnmarked
class Stacks {
  @org.springframework.data.relational.core.mapping.Table("crate")
  record Box(@Id long number, String label, Integer weight, @Version Long version) {}

  record Label(String label) {}

  static class Bin {
    @Id Long id;
    String label;
  }

  interface Bins extends SluiceRepository<Bin, Long> {
    Mono<Long> deleteByLabelNot(String label);

    Mono<Long> deleteByLabelNotIn(List<String> labels);
  }

  // snippet: spring-repository
  interface Boxes extends SluiceRepository<Box, Long> {
    Mono<Window<Box>> findFirst3By(ScrollPosition position, Sort sort);

    Mono<Page<Label>> findDistinctBy(Pageable page);

    Mono<Slice<Box>> findByWeightNotNull(Pageable page);

    Flux<Box> deleteByLabel(String label);

    Mono<Box> removeByLabel(String label);

    @ForUpdate(skipLocked = true)
    Mono<Box> findFirstByOrderByNumber();

    @SqlQuery(value = "update crate set weight = :weight", modifying = true)
    Mono<Long> weigh(int weight);
  }

  // end snippet
}

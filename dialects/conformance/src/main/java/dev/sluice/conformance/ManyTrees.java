package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.HasMany;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import reactor.core.publisher.Flux;

/** A program that writes 100,000 parents with three children each, and streams them back. */
@Machinery
public final class ManyTrees {
  record Parent(Long id, String name, @HasMany List<Child> children) {}

  record Child(Long id, Long parentId, String name) {}

  private ManyTrees() {}

  /** Checks that they pass through a JVM of 64 MB, each child staying with its parent. */
  public static void assertPassThroughASmallJvm(String url) throws IOException {
    try (ChildJvm jvm = new ChildJvm(ManyTrees.class, url)) {
      assertThat(jvm.awaitLine("whole trees: ")).isEqualTo("100000");
    }
  }

  /** Takes a URL, and prints how many trees came back whole. */
  public static void main(String[] args) {
    try (Database db = Database.connect(args[0])) {
      Store<Parent, Long> parents = db.store(Parent.class, Long.class);
      Flux<Parent> trees =
          Flux.range(0, 100_000)
              .map(
                  i ->
                      new Parent(
                          null, "n" + i, Collections.nCopies(3, new Child(null, null, "n" + i))));
      Flux<Parent> whole =
          parents
              .query()
              .with(Parent::children)
              .all()
              .filter(
                  parent ->
                      parent.children().stream()
                          .map(Child::name)
                          .toList()
                          .equals(Collections.nCopies(3, parent.name())));
      System.out.println(
          "whole trees: "
              + db.schema()
                  .create(Parent.class, Child.class)
                  .then(parents.insertTrees(trees))
                  .then(whole.count())
                  .block());
    }
  }
}

package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;

class EngineLinkTest extends LinkTests {
  EngineLinkTest() {
    super(new H2Backend());
  }

  @Test
  void aCancelledScriptStopsAndStoresNothing() {
    Store<Node, Long> nodes = nodes();
    Disposable script =
        db.sql("insert into node values (1, null); " + backend.slowQuery()).execute().subscribe();
    awaitSessions("executing_statement like '%system_range%'", 1);
    script.dispose();
    awaitSessions("(contains_uncommitted or executing_statement is not null)", 0);
    assertThat(await(nodes.query().count())).isZero();
  }
}

package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Table;
import dev.sluice.write.LoadOptions;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What cannot be done with a {@code Binary}, and where it does not stream. */
abstract class BinaryLimitTests extends Fixture {
  record Scan(Long id, Binary content) {}

  @Table("scan")
  record Keyless(Binary content) {}

  private static final Binary THREE_BYTES = Binary.of(new byte[3]);

  private Store<Scan, Long> scans;

  BinaryLimitTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void oneScan() {
    scans = create(Scan.class, Long.class);
    await(scans.insert(new Scan(1L, THREE_BYTES)));
    statements.clear();
  }

  @Test
  void anUpdateByConditionCanOnlyClearIt() {
    assertThatThrownBy(
            () -> await(scans.where(everyRow()).update(field(Scan::content).set(THREE_BYTES))))
        .hasMessageContaining("Binary");

    await(scans.where(everyRow()).update(field(Scan::content).set(null)));

    assertThat(await(scans.find(1L)).content).isNull();
  }

  @Test
  void plainSqlCannotBindIt() {
    assertThatThrownBy(
            () -> await(db.sql("update scan set content = :c").bind("c", THREE_BYTES).execute()))
        .hasMessageContaining("Bind a byte[]");
  }

  @Test
  void withoutAKeyTheContentComesWithTheRow() {
    List<Binary> contents =
        List.of(
            await(db.store(Keyless.class).query().one()).content,
            await(db.sql("select * from scan").as(Scan.class).one()).content);

    execute("delete from scan");

    assertThat(await(Flux.fromIterable(contents).concatMap(Binary::read)))
        .map(ByteBuffer::remaining)
        .containsExactly(3, 3);
  }

  @Test
  void aFailedUploadStoresNothingInABatchATreeOrALoad() {
    Scan broken =
        new Scan(
            3L,
            Binary.of(
                Mono.fromSupplier(() -> ByteBuffer.allocate(2 << 20))
                    .concatWith(Mono.error(() -> new IllegalStateException("mine")))));
    Flux<Scan> both = Flux.just(new Scan(2L, THREE_BYTES), broken);
    for (Publisher<?> call :
        List.of(
            scans.insertAll(both),
            scans.upsertAll(both),
            scans.insertTrees(both),
            scans.load(Flux.just(broken), LoadOptions.insert()))) {
      assertThatThrownBy(() -> await(Flux.from(call))).hasStackTraceContaining("mine");
      assertThat(await(scans.query().keys())).containsExactly(1L);
    }
  }

  @Test
  void listenersDoNotHearOfThePiecesOfALargeValue() {
    await(scans.insert(new Scan(2L, Binary.of(new byte[3 << 20]))));

    assertThat(statements).map(StatementListener.Event::operation).containsExactly("Scan.insert");
  }
}

package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.codecs.Encodings;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Unique;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.Rejected;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class BinaryTests extends Fixture {
  private static final int LARGE = (5 << 20) + 17;

  private Store<Document, Long> documents;

  BinaryTests(Backend backend) {
    super(backend);
  }

  record Document(Long id, @Unique String name, Binary content) {}

  @BeforeEach
  void onAPoolOfOne() {
    db = builder().of(pool(1));
    documents = create(Document.class, Long.class);
  }

  @Test
  void contentComesFromAStreamAFileOrBytes(@TempDir Path folder) throws IOException {
    for (int size : List.of(0, 1, (1 << 20) - 1, 1 << 20, LARGE)) {
      byte[] bytes = random(size);
      for (Binary source :
          List.of(
              Binary.of(bytes),
              Binary.of(Files.write(folder.resolve("f"), bytes)),
              Binary.of(stream(bytes)))) {
        Document stored = await(documents.upsert(new Document(1L, "a", source)));
        assertThat(stored.content().length()).isEqualTo(size);
        assertThat(Arrays.equals(bytes(await(documents.find(1L)).content().read()), bytes))
            .as("%d bytes read back", size)
            .isTrue();
      }
    }
  }

  @Test
  void emptyAndNullDifferInAPlainColumn() {
    await(
        documents.insertAll(
            Flux.just(
                new Document(1L, "a", null),
                new Document(2L, "b", Binary.of(Flux.empty())),
                new Document(3L, "c", Binary.of(new byte[] {1, 2})))));
    assertThat(await(documents.find(1L)).content()).isNull();
    assertThat(await(documents.find(2L)).content().length()).isZero();
    assertThat(await(documents.where(field(Document::content).isNull()).keys()))
        .containsExactly(1L);
    assertThat(await(db.sql("select content from document where id = 3").as(byte[].class).one()))
        .containsExactly(1, 2);
  }

  @Test
  void aRangeIsCutAtTheEnd() {
    byte[] bytes = random(LARGE);
    Binary content = await(documents.insert(new Document(null, "a", Binary.of(bytes)))).content();
    for (long[] range :
        new long[][] {
          {0, 1},
          {65_535, 131_075},
          {LARGE - 5, 100},
          {LARGE, 1},
          {LARGE + 9, 1},
          {7, 0},
          {LARGE - 3, Long.MAX_VALUE},
          {1L << 40, 5}
        }) {
      int from = (int) Math.min(range[0], LARGE);
      assertThat(bytes(content.read(range[0], range[1])))
          .isEqualTo(
              Arrays.copyOfRange(bytes, from, from + (int) Math.min(range[1], LARGE - from)));
    }
  }

  @Test
  void oneReadSeesOneVersionWhileTheRowIsReplaced() {
    byte[] old = random(LARGE);
    Document stored = await(documents.insert(new Document(null, "a", Binary.of(old))));
    Mono<Document> replace =
        builder()
            .of(pool(1))
            .store(Document.class, Long.class)
            .update(new Document(stored.id(), "a", Binary.of(new byte[LARGE])));
    Flux<ByteBuffer> read =
        stored
            .content()
            .read()
            .index()
            .concatMap(
                piece -> (piece.getT1() == 0 ? replace : Mono.empty()).thenReturn(piece.getT2()),
                0);
    assertThat(Arrays.equals(bytes(read), old)).isTrue();
    assertThat(bytes(stored.content().read(0, 4))).containsOnly(0);
  }

  @Test
  void aRowThatHasGoneIsAnError() {
    Document stored = await(documents.insert(new Document(null, "a", Binary.of(random(9)))));
    await(documents.delete(stored));
    assertThat(failure(NotFoundException.class, stored.content().read()))
        .contains("Document.content");
    failure(NotFoundException.class, documents.upsert(stored));
    failure(NotFoundException.class, documents.insert(stored));
  }

  @Test
  void anUnchangedHandleIsNotWrittenAgain() {
    Document stored = await(documents.insert(new Document(null, "a", Binary.of(random(LARGE)))));
    Document renamed = new Document(stored.id(), "b", stored.content());
    statements.clear();
    await(
        documents
            .update(renamed)
            .then(documents.upsert(renamed))
            .then(documents.updateAll(Flux.just(renamed))));
    assertThat(statements)
        .hasSize(3)
        .allSatisfy(statement -> assertThat(statement.sql()).doesNotContainPattern("content. = "));
    assertThat(await(documents.find(stored.id()))).isEqualTo(renamed);
  }

  @Test
  void aHandleCanBeTheSourceOfAnotherWrite() {
    byte[] bytes = random(LARGE);
    Document first = await(documents.insert(new Document(1L, "a", Binary.of(bytes))));
    await(documents.insert(new Document(2L, "b", Binary.of(random(3)))));
    await(
        documents.updateAll(
            Flux.just(
                new Document(2L, "b", first.content()),
                new Document(1L, "a", Binary.of(first.content().read(1, 2))))));
    assertThat(Arrays.equals(bytes(await(documents.find(2L)).content().read()), bytes)).isTrue();
    assertThat(bytes(first.content().read())).containsExactly(bytes[1], bytes[2]);
  }

  @Test
  void aHandleReadsWhatEarlierRowsOfItsBatchWrote() {
    Document first = await(documents.insert(new Document(1L, "a", Binary.of(new byte[] {1}))));
    await(
        documents.upsertAll(
            Flux.just(
                new Document(1L, "a", Binary.of(new byte[] {2})),
                new Document(2L, "b", first.content()))));
    assertThat(bytes(await(documents.find(2L)).content().read())).containsExactly(2);
  }

  record Pair(Long id, Binary front, Binary back) {}

  @Test
  void aBatchThatPassesHandlesRoundIsRefused() {
    Store<Document, Long> inSmallChunks =
        builder().chunkRows(2).of(pool(1)).store(Document.class, Long.class);
    List<Document> old =
        await(
            documents.insertAllReturning(
                Flux.range(1, 5).map(i -> new Document((long) i, "n" + i, Binary.of(random(i))))));
    List<Flux<Document>> rounds = new ArrayList<>();
    for (int size : List.of(2, 3, 5)) {
      rounds.add(Flux.range(0, size).map(i -> holding(old.get(i), old.get((i + 1) % size))));
    }
    rounds.add(Flux.just(holding(old.get(0), old.get(1)), old.get(0)));
    for (Flux<Document> round : rounds) {
      for (Store<Document, Long> store : List.of(documents, inSmallChunks)) {
        for (Mono<Long> write :
            List.of(
                store.updateAll(round),
                store.upsertAll(round),
                store.updateKeys(round.map(row -> new Change<>(row.id(), row))),
                store
                    .by(field(Document::name))
                    .updateAll(round.map(row -> new Document(null, row.name(), row.content()))))) {
          assertThat(failure(SluiceException.class, write)).contains("position", "replaced");
        }
        LoadOptions<Document> options = LoadOptions.upsert();
        failure(LoadFailedException.class, store.load(round, options));
        failure(LoadFailedException.class, store.load(round, options.rejectUpTo(9, Mono::just)));
        assertThat(await(documents.query().all())).containsExactlyInAnyOrderElementsOf(old);
      }
    }
    Document first = old.get(0);
    Document second = old.get(1);
    failure(
        SluiceException.class,
        documents.updateKeys(
            Flux.just(
                new Change<>(1L, new Document(9L, "n1", first.content())),
                new Change<>(2L, new Document(1L, "n2", second.content())),
                new Change<>(9L, new Document(2L, "n1", first.content())))));
    assertThat(await(documents.query().all())).containsExactlyInAnyOrderElementsOf(old);
  }

  @Test
  void handlesCanShiftAlongAndTwoColumnsOfARowCanSwap() {
    Store<Pair, Long> pairs = create(Pair.class, Long.class);
    List<Pair> old =
        await(
            pairs.insertAllReturning(
                Flux.range(1, 3)
                    .map(i -> new Pair((long) i, Binary.of(random(i)), Binary.of(random(i + 5))))));
    await(
        pairs.updateAll(
            Flux.just(
                new Pair(1L, old.get(1).front(), old.get(0).back()),
                new Pair(2L, old.get(2).front(), old.get(2).front()),
                new Pair(3L, old.get(2).back(), old.get(2).front()))));
    assertThat(await(pairs.query().orderBy(field(Pair::id).asc()).all()))
        .flatMap(Pair::front, Pair::back)
        .map(content -> bytes(((Binary) content).read()))
        .containsExactly(random(2), random(6), random(3), random(3), random(8), random(3));
  }

  private static Document holding(Document row, Document source) {
    return new Document(row.id(), row.name(), source.content());
  }

  @Test
  void aLoadRejectsARowWhoseFileCannotBeRead(@TempDir Path folder) throws IOException {
    List<Path> files =
        List.of(
            folder.resolve("missing"), Files.write(folder.resolve("good"), random(LARGE)), folder);
    List<Rejected<Document>> rejected = new CopyOnWriteArrayList<>();
    await(
        documents.load(
            Flux.range(0, 3).map(i -> new Document((long) i, "n" + i, Binary.of(files.get(i)))),
            LoadOptions.<Document>insert()
                .rejectUpTo(2, row -> Mono.fromRunnable(() -> rejected.add(row)))));
    assertThat(rejected).map(Rejected::position).containsExactly(0L, 2L);
    assertThat(rejected.get(0).reason())
        .isExactlyInstanceOf(InvalidInputException.class)
        .hasMessageContaining("missing")
        .hasMessageNotContaining(folder.toString());
    assertThat(await(documents.query().keys())).containsExactly(1L);
  }

  @Test
  void aReadOfTheKnownLengthFailsIfASourceEndsTooSoon() {
    Binary boastful =
        Binary.from(
            new Binary.Source() {
              @Override
              public long length() {
                return 9;
              }

              @Override
              public Flux<ByteBuffer> read(long offset, long length) {
                return Binary.of(random(5)).read(offset, length);
              }
            });
    assertThat(bytes(boastful.readSameLength(1, 4))).hasSize(4);
    failure(StaleException.class, boastful.readSameLength(1, 5));
  }

  @Test
  void aReadOfTheKnownLengthRefusesContentOfAnother() {
    Binary handle = await(documents.insert(new Document(1L, "a", Binary.of(random(5))))).content();
    assertThat(bytes(handle.readSameLength(0, 9))).isEqualTo(random(5));
    for (int size : List.of(0, 4, 6)) {
      await(documents.update(new Document(1L, "a", Binary.of(random(size)))));
      failure(StaleException.class, handle.readSameLength(1, 2).next());
    }
    await(documents.deleteByKey(1L));
    failure(NotFoundException.class, handle.readSameLength(1, 2));
  }

  @Test
  void manySmallValuesStaySetBasedBesideALargeOne() {
    List<Document> stored =
        await(
            documents.insertAllReturning(
                Flux.range(0, 3000)
                    .map(
                        i ->
                            new Document(
                                null,
                                "n" + i,
                                Binary.of(stream(random(i == 1500 ? LARGE : i % 100)))))));
    assertThat(statements).hasSize(3);
    assertThat(stored.stream().map(document -> (int) document.content().length()))
        .isEqualTo(IntStream.range(0, 3000).map(i -> i == 1500 ? LARGE : i % 100).boxed().toList());
    assertThat(bytes(stored.get(2999).content().read())).isEqualTo(random(99));
  }

  @Test
  void anUploadThatFailsOrIsCancelledStoresNothing() {
    Document kept = await(documents.insert(new Document(1L, "a", Binary.of(random(5)))));
    Flux<ByteBuffer> broken =
        stream(random(LARGE)).concatWith(Mono.error(new IllegalStateException("mine")));
    assertThat(
            failure(
                IllegalStateException.class,
                documents.update(new Document(1L, "b", Binary.of(broken)))))
        .isEqualTo("mine");
    failure(
        DuplicateKeyException.class,
        documents.insert(new Document(2L, "a", Binary.of(random(LARGE)))));
    AtomicBoolean midway = new AtomicBoolean();
    Disposable upload =
        documents
            .insert(
                new Document(
                    3L,
                    "c",
                    Binary.of(
                        stream(random(LARGE))
                            .doOnComplete(() -> midway.set(true))
                            .concatWith(Mono.never()))))
            .subscribe();
    eventually("the upload is under way", midway::get);
    upload.dispose();
    assertThat(await(documents.query().all())).containsExactly(kept);
  }

  @Test
  void aCancelledDownloadStopsEarlyAndFreesItsConnection() {
    Binary content =
        await(documents.insert(new Document(1L, "a", Binary.of(random(LARGE))))).content();
    statements.clear();
    assertThat(await(content.read().next()).remaining()).isEqualTo(65_536);
    assertThat(await(documents.query().count())).isOne();
    assertThat(statements.element().rows()).isLessThan(40);
  }

  @Test
  void contentStreamsThroughTheCodecs() {
    await(documents.insert(new Document(7L, "a", Binary.of("1234567".getBytes(UTF_8)))));
    Flux<ByteBuffer> content =
        documents.find(7L).flatMapMany(document -> document.content().read());
    assertThat(bytes(content.transform(Encodings.base64()::encode)))
        .asString(UTF_8)
        .isEqualTo("MTIzNDU2Nw==");
    assertThat(bytes(content.transform(Encodings.hexDump()::encode)))
        .asString(UTF_8)
        .startsWith("0000: 31 32 33 34 35 36 37 ")
        .endsWith(" 1234567\n");
  }

  private static byte[] random(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  private static Flux<ByteBuffer> stream(byte[] bytes) {
    int piece = 70_001;
    return Flux.range(0, bytes.length / piece + 1)
        .map(i -> ByteBuffer.wrap(bytes, i * piece, Math.min(piece, bytes.length - i * piece)));
  }

  private static byte[] bytes(Flux<ByteBuffer> content) {
    List<ByteBuffer> pieces = await(content);
    byte[] all = new byte[pieces.stream().mapToInt(ByteBuffer::remaining).sum()];
    pieces.forEach(ByteBuffer.wrap(all)::put);
    return all;
  }
}

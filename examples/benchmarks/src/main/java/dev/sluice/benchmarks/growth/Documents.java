package dev.sluice.benchmarks.growth;

import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.xml.Xml;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writing and reading documents in memory, by the number of objects. */
final class Documents {
  private Documents() {}

  static List<Operation> all() {
    Csv<Entry> csv = Csv.of(Entry.class);
    JsonLines<Entry> json = JsonLines.of(Entry.class);
    Xml<Entry> xml = Xml.of(Entry.class).root("entries");
    return Stream.of(
            format("CSV", csv::write, csv::read),
            format("JSON Lines", json::write, json::read),
            format("XML", xml::write, xml::read))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Operation> format(
      String name,
      Function<Flux<Entry>, Flux<ByteBuffer>> write,
      Function<Flux<ByteBuffer>, Flux<Entry>> read) {
    AtomicReference<List<ByteBuffer>> document = new AtomicReference<>(List.of());
    return List.of(
        new Operation(
            name + " write",
            n -> Mono.empty(),
            n -> {
              AtomicLong taken = new AtomicLong();
              return write
                  .apply(Entry.upTo(n).doOnNext(entry -> taken.incrementAndGet()))
                  .then(Mono.fromSupplier(taken::get));
            }),
        new Operation(
            name + " read",
            n -> write.apply(Entry.upTo(n)).collectList().doOnNext(document::set),
            n -> read.apply(Mono.fromSupplier(document::get).flatMapIterable(all -> all)).count()));
  }
}

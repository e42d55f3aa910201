package flights;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import java.nio.ByteBuffer;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The use of the model that the manual shows. */
public final class Scenario {
  private Scenario() {}

  /** Imports a document twice, and gives the one that is then exported. */
  public static String throughTheDatabase(Database db, String text) {
    Flux<ByteBuffer> document = Flux.just(text).map(UTF_8::encode);
    // snippet: model-document
    Mono<Long> imported = TimetableXML.importInto(db, document);
    Flux<Flight> flights = db.store(Flight.class).query().with(Flight::seats).all();
    Flux<ByteBuffer> exported = TimetableXML.write(flights);
    // end snippet
    Duration patience = Duration.ofSeconds(60);
    db.schema().create(Tables.all()).then(imported).then(imported).block(patience);
    assertThat(flights.single().block(patience).seats()).hasSize(2);
    return exported.map(bytes -> UTF_8.decode(bytes).toString()).reduce(String::concat).block(patience);
  }
}

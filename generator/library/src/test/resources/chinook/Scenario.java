package chinook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What a user of the generated classes would do with them. */
public final class Scenario {
  private static final Duration LIMIT = Duration.ofSeconds(60);

  private Scenario() {}

  public static void copyAndLoad(Database from, String url) {
    // snippet: generated-query
    Database db = Database.connect(url);
    Store<Album, Integer> albums = db.store(Album.class, Integer.class);
    Mono<Album> album = albums.where(Album.TITLE.eq("Let There Be Rock")).with(Album::tracks).one();
    // end snippet
    try (db) {
      List<Class<?>> parentsFirst =
          List.of(
              Artist.class,
              Album.class,
              Genre.class,
              MediaType.class,
              Track.class,
              Employee.class,
              Customer.class,
              Invoice.class,
              InvoiceLine.class,
              Playlist.class,
              PlaylistTrack.class);
      assertThat(Tables.all()).containsExactlyInAnyOrderElementsOf(parentsFirst);
      db.schema().create(Tables.all()).block(LIMIT);
      assertThat(
              Flux.fromIterable(parentsFirst)
                  .concatMap(type -> copy(type, from, db))
                  .reduce(Long::sum)
                  .block(LIMIT))
          .isEqualTo(15_607);
      assertThat(album.block(LIMIT).tracks()).hasSize(8);
      for (Database each : List.of(from, db)) {
        List<Customer> customers =
            each.store(Customer.class)
                .query()
                .with("invoices.invoiceLines.track.album.artist")
                .with("supportRep.reportsToEmployee")
                .all()
                .collectList()
                .block(LIMIT);
        assertThat(
                customers.stream()
                    .flatMap(customer -> customer.invoices().stream())
                    .flatMap(invoice -> invoice.invoiceLines().stream())
                    .map(line -> line.track().unitPrice())
                    .reduce(BigDecimal::add)
                    .orElseThrow())
            .isEqualByComparingTo("2328.60");
        assertThat(
                each.store(Playlist.class)
                    .query()
                    .with(Playlist::tracks)
                    .all()
                    .map(list -> list.tracks().size())
                    .reduce(Integer::sum)
                    .block(LIMIT))
            .isEqualTo(8_715);
      }
    }
  }

  private static <T> Mono<Long> copy(Class<T> type, Database from, Database to) {
    return to.store(type).insertAll(from.store(type).query().all());
  }
}

package dev.sluice.postgresql;

import dev.sluice.Database;
import dev.sluice.conformance.TestData;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Id;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The tables of Luis Rocha's Chinook sample database, as its own script makes them. */
@NullUnmarked
final class Chinook {
  static final List<Class<?>> TABLES =
      List.of(
          Genre.class,
          MediaType.class,
          Artist.class,
          Album.class,
          Track.class,
          Employee.class,
          Customer.class,
          Invoice.class,
          InvoiceLine.class,
          Playlist.class,
          PlaylistTrack.class);

  record Genre(@Id int genreId, String name) {}

  record MediaType(@Id int mediaTypeId, String name) {}

  record Artist(@Id int artistId, String name) {}

  record Album(@Id int albumId, String title, int artistId) {}

  record Track(
      @Id int trackId,
      String name,
      Integer albumId,
      int mediaTypeId,
      Integer genreId,
      String composer,
      int milliseconds,
      Integer bytes,
      @Column(precision = 10, scale = 2) BigDecimal unitPrice) {}

  record Address(String address, String city, String state, String country, String postalCode) {}

  record Employee(
      @Id int employeeId,
      String lastName,
      String firstName,
      String title,
      Integer reportsTo,
      LocalDateTime birthDate,
      LocalDateTime hireDate,
      @Embedded(prefix = "") Address home,
      String phone,
      String fax,
      String email) {}

  record Customer(
      @Id int customerId,
      String firstName,
      String lastName,
      String company,
      @Embedded(prefix = "") Address home,
      String phone,
      String fax,
      String email,
      Integer supportRepId) {}

  record Invoice(
      @Id int invoiceId,
      int customerId,
      LocalDateTime invoiceDate,
      @Embedded Address billing,
      @Column(precision = 10, scale = 2) BigDecimal total) {}

  record InvoiceLine(
      @Id int invoiceLineId,
      int invoiceId,
      int trackId,
      @Column(precision = 10, scale = 2) BigDecimal unitPrice,
      int quantity) {}

  record Playlist(@Id int playlistId, String name) {}

  record PlaylistTrack(@Id int playlistId, @Id int trackId) {}

  private Chinook() {}

  /** Runs the script, from after the lines that make and enter a database of its own. */
  static Mono<Long> load(Database db) throws IOException {
    String script = Files.readString(TestData.file("chinook/Chinook_PostgreSql.sql"));
    return db.sql(script.substring(script.indexOf('\n', script.indexOf("\\c ")))).execute();
  }

  static Mono<Long> copyAll(Database from, Database to) {
    return Flux.fromIterable(Chinook.TABLES)
        .concatMap(table -> copy(table, from, to))
        .reduce(Long::sum);
  }

  private static <T> Mono<Long> copy(Class<T> table, Database from, Database to) {
    return to.store(table).insertAll(from.store(table).query().all());
  }
}

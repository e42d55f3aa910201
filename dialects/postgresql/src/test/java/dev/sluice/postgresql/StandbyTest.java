package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static reactor.core.publisher.Sinks.EmitFailureHandler.busyLooping;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.SluiceException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A primary with a streaming standby. */
@Tag("long")
@NullUnmarked
class StandbyTest extends Fixture {
  private static OwnServer primary;
  private static OwnServer standby;

  record Track(Long id, String name) {}

  StandbyTest() {
    super(new OwnBackend(() -> primary.url()));
  }

  @BeforeAll
  static void start() throws IOException {
    primary = OwnServer.start();
    standby = primary.startStandby();
  }

  @AfterAll
  static void stop() {
    standby.close();
    primary.close();
  }

  @Test
  void onlyMarkedWorkGoesToTheStandby() {
    await(create(Track.class, Long.class).insertAll(tracks(20_000)));
    awaitReplay(primary, standby);
    String primaryUrl = primary.url();
    String standbyUrl = standby.url();
    // snippet: replica
    Database db = Database.builder().replica(standbyUrl).connect(primaryUrl);
    Store<Track, Long> tracks = db.store(Track.class, Long.class);

    Mono<Long> count = db.onReplica(tracks.query().count());
    Flux<Track> export = db.streamOnReplica(tracks.query().all());
    // end snippet
    try (db) {
      assertThat(await(count)).isEqualTo(20_000);
      assertThat(await(export)).hasSize(20_000);
      Mono<Integer> port = port(db);
      assertThat(await(port)).isEqualTo(primary.port());
      assertThat(await(db.onReplica(port))).isEqualTo(standby.port());
      assertThat(await(db.onReplica(db.inTransaction(port)))).isEqualTo(standby.port());
      assertThat(await(db.inTransaction(db.onReplica(port)))).isEqualTo(primary.port());
      assertThat(failure(SluiceException.class, db.onReplica(tracks.deleteByKey(1L))))
          .contains("meant for a replica");
    }
  }

  @Test
  void markedWorkFailsWhileTheStandbyIsDownAndResumesAfter() {
    try (Database both = Database.builder().replica(standby.url()).connect(primary.url())) {
      Mono<Integer> port = both.onReplica(port(both));
      assertThat(await(port)).isEqualTo(standby.port());
      standby.crash();
      try {
        failure(SluiceException.class, port);
        assertThat(await(port(both))).isEqualTo(primary.port());
      } finally {
        standby.resume();
      }
      assertThat(await(port)).isEqualTo(standby.port());
    }
  }

  @Test
  void aMultiHostUrlCarriesOnAfterPromotion() throws IOException {
    try (OwnServer old = OwnServer.start();
        OwnServer heir = old.startStandby()) {
      String hosts = "127.0.0.1:" + heir.port() + ",127.0.0.1:" + old.port();
      // snippet: failover
      Database db =
          Database.connect(
              "r2dbc:postgresql:failover://postgres@"
                  + hosts
                  + "/postgres?targetServerType=primary");
      // end snippet
      try (db) {
        Store<Track, Long> tracks = db.store(Track.class, Long.class);
        await(db.schema().create(Track.class).then(tracks.insertAll(tracks(1000))));
        assertThat(portsOfAFullPool(db)).containsOnly(old.port());
        awaitReplay(old, heir);

        old.crash();
        assertThat(failure(SluiceException.class, tracks.insert(new Track(-1L, "too early"))))
            .contains("Cannot connect", "promot");
        heir.promote();

        await(tracks.insert(new Track(0L, "after")));
        assertThat(portsOfAFullPool(db)).containsOnly(heir.port());
        assertThat(await(tracks.query().count())).isEqualTo(1001);
      }
    }
  }

  /** No transaction ends until all ten have a connection. */
  private static List<Integer> portsOfAFullPool(Database db) {
    Sinks.Many<Integer> ports = Sinks.many().replay().all();
    Mono<List<Integer>> all = ports.asFlux().take(10).collectList();
    Mono<?> holder =
        db.inTransaction(
            port(db).doOnNext(port -> ports.emitNext(port, busyLooping(PATIENCE))).then(all));
    return await(Flux.range(0, 10).flatMap(i -> holder).then(all));
  }

  private static void awaitReplay(OwnServer from, OwnServer to) {
    try (Database source = Database.connect(from.url());
        Database copy = Database.connect(to.url())) {
      String end = await(source.sql("select pg_current_wal_lsn()::text").as(String.class).one());
      Mono<Boolean> replayed =
          copy.sql("select pg_last_wal_replay_lsn() >= cast(:end as pg_lsn)")
              .bind("end", end)
              .as(Boolean.class)
              .one();
      eventually("the standby has caught up", () -> await(replayed));
    }
  }

  private static Mono<Integer> port(Database db) {
    return db.sql("select inet_server_port()").as(Integer.class).one();
  }

  private static Flux<Track> tracks(int count) {
    return Flux.range(1, count).map(id -> new Track((long) id, "track " + id));
  }
}

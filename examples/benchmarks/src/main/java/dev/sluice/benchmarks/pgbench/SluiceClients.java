package dev.sluice.benchmarks.pgbench;

import dev.sluice.Database;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The five statements as plain SQL, each sent when the one before it has been answered. */
record SluiceClients(Database db) implements Clients {
  @Override
  public OptionalDouble run(List<Transfer> transfers) {
    Flux.fromIterable(transfers).flatMap(this::transact, COUNT).blockLast(Duration.ofMinutes(5));
    return OptionalDouble.empty();
  }

  private Mono<Integer> transact(Transfer transfer) {
    Mono<Long> account =
        add(
            "update pgbench_accounts set abalance = abalance + :delta where aid = :id",
            transfer,
            transfer.account());
    Mono<Integer> balance =
        db.sql("select abalance from pgbench_accounts where aid = :id")
            .bind("id", transfer.account())
            .as(Integer.class)
            .one()
            .single();
    Mono<Long> teller =
        add(
            "update pgbench_tellers set tbalance = tbalance + :delta where tid = :id",
            transfer,
            transfer.teller());
    Mono<Long> branch =
        add(
            "update pgbench_branches set bbalance = bbalance + :delta where bid = :id",
            transfer,
            transfer.branch());
    Mono<Long> history =
        db.sql(
                "insert into pgbench_history (tid, bid, aid, delta, mtime) values (:tid, :bid, :aid, :delta, current_timestamp)")
            .bind("tid", transfer.teller())
            .bind("bid", transfer.branch())
            .bind("aid", transfer.account())
            .bind("delta", transfer.delta())
            .execute();
    return db.inTransaction(
        account.then(balance).flatMap(read -> teller.then(branch).then(history).thenReturn(read)));
  }

  private Mono<Long> add(String sql, Transfer transfer, int id) {
    return db.sql(sql).bind("delta", transfer.delta()).bind("id", id).execute();
  }
}

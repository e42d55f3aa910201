package dev.sluice.benchmarks.database;

import dev.sluice.Database;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Locale;

/** A library with its settings. The first part of the name is the library. */
enum Contender {
  SLUICE,
  SLUICE_DRIVER,
  SLUICE_PIPELINED,
  SLUICE_UNMERGED,
  SPRING,
  SPRING_TUNED,
  JOOQ,
  HIBERNATE,
  VERTX,
  VERTX_POOL,
  JDBC,
  COPY_MANAGER,
  DRIVER,
  DRIVER_BINARY,
  SERVER_COPY;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether this is the given contender, or that one with other settings. */
  boolean isKindOf(Contender base) {
    return name().startsWith(base.name());
  }

  boolean enters(Workload workload) {
    Operation operation = workload.operation();
    if (workload.h2()) {
      return this == SLUICE || this == JDBC;
    }
    return switch (this) {
      case SLUICE, SPRING, JOOQ, VERTX, JDBC, DRIVER -> true;
      case SLUICE_DRIVER ->
          operation == Operation.READ || operation.queries() || operation == Operation.INSERT_ONE;
      case SLUICE_PIPELINED -> operation == Operation.QUERY_CONCURRENT;
      case HIBERNATE -> workload.shape().type == Narrow.class;
      case DRIVER_BINARY -> operation.reads();
      case VERTX_POOL -> operation.callers() > 1;
      case SLUICE_UNMERGED -> operation == Operation.FIND_CONCURRENT;
      case SPRING_TUNED -> operation != Operation.INSERT_ONE && operation != Operation.DELETE;
      case COPY_MANAGER, SERVER_COPY -> operation == Operation.INSERT;
    };
  }

  <T> Client<T> connect(Shape<T> shape, Site site) throws SQLException, IOException {
    return switch (this) {
      case SLUICE -> new SluiceClient<>(shape, Database.connect(site.url()), "");
      case SLUICE_DRIVER ->
          new SluiceClient<>(
              shape, Database.connect(site.url() + "&directLink=false"), ", `directLink=false`");
      case SLUICE_PIPELINED ->
          new SluiceClient<>(
              shape,
              Database.builder().pipelineReads(Operation.POOL_SIZE).connect(site.url()),
              ", `pipelineReads`");
      case SLUICE_UNMERGED ->
          new SluiceClient<>(
              shape,
              Database.builder().mergeLookups(false).connect(site.url()),
              ", `mergeLookups(false)`");
      case SPRING, SPRING_TUNED -> new SpringClient<>(shape, site.server(), this == SPRING_TUNED);
      case JOOQ -> new JooqClient<>(shape, site.server());
      case HIBERNATE -> new HibernateClient<>(site.server());
      case VERTX, VERTX_POOL -> new VertxClient<>(shape, site.server(), this == VERTX);
      case JDBC -> new JdbcClient<>(shape, site);
      case COPY_MANAGER -> new CopyClient<>(new JdbcTable<>(shape, site.jdbc()));
      case DRIVER, DRIVER_BINARY -> new DriverClient<>(shape, site.server(), this == DRIVER_BINARY);
      case SERVER_COPY -> new ServerCopy<>(new JdbcTable<>(shape, site.jdbc()));
    };
  }
}

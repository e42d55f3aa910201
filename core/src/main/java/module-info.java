/** Mapping, reading, writing, transactions and schema, for any database that has a dialect. */
@SuppressWarnings("module") // The starter and the formats are built after this module.
module dev.sluice {
  requires transitive org.jspecify;
  requires transitive org.reactivestreams;
  requires transitive r2dbc.spi;
  requires transitive reactor.core;
  requires r2dbc.pool;

  exports dev.sluice;
  exports dev.sluice.annotation;
  exports dev.sluice.catalog;
  exports dev.sluice.connection;
  exports dev.sluice.dialect;
  exports dev.sluice.error;
  exports dev.sluice.graph;
  exports dev.sluice.mapping;
  exports dev.sluice.query;
  exports dev.sluice.read;
  exports dev.sluice.schema;
  exports dev.sluice.write;
  exports dev.sluice.connection.internal to
      dev.sluice.spring;
  exports dev.sluice.mapping.internal.frameworks to
      dev.sluice.spring;
  exports dev.sluice.query.internal to
      dev.sluice.spring;
  exports dev.sluice.seal to
      dev.sluice.documents,
      dev.sluice.spring;

  uses dev.sluice.dialect.Dialect;
}

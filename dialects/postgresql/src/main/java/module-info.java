/** Sluice on PostgreSQL. */
module dev.sluice.postgresql {
  requires transitive dev.sluice;
  requires transitive dev.sluice.codecs;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.common;
  requires io.netty.transport;
  requires r2dbc.postgresql;
  requires reactor.netty.core;

  provides dev.sluice.dialect.Dialect with
      dev.sluice.postgresql.PostgresDialect;
  provides io.r2dbc.postgresql.extension.Extension with
      dev.sluice.postgresql.cells.CellRegistrar;
}

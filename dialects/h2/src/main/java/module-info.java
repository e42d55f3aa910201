/** Sluice on H2. */
@SuppressWarnings("module") // The digit is part of the name, not a version.
module dev.sluice.h2 {
  requires transitive dev.sluice;
  requires transitive dev.sluice.codecs;
  requires com.h2database;
  requires java.sql;
  requires r2dbc.h2;

  provides dev.sluice.dialect.Dialect with
      dev.sluice.h2.H2Dialect;
}

/** The test suite that every dialect runs. */
module dev.sluice.conformance {
  requires transitive dev.sluice;
  requires transitive org.junit.jupiter.api;
  requires transitive r2dbc.pool;
  requires dev.sluice.codecs;
  requires org.assertj.core;
  requires reactor.blockhound;
  requires reactor.test;

  exports dev.sluice.conformance;

  opens dev.sluice.conformance;
}

/** Binary-to-text encodings that work chunk by chunk. */
module dev.sluice.codecs {
  requires transitive org.reactivestreams;
  requires transitive reactor.core;
  requires static transitive org.jspecify;

  exports dev.sluice.codecs;
}

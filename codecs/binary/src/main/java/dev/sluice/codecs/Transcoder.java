package dev.sluice.codecs;

/**
 * One pass of encoding or decoding, which every entry point drives. What it writes and throws
 * depends on the bytes alone, never on where they were cut.
 */
interface Transcoder {
  /** Consumes a range, keeping no reference to it. What it wrote before a failure is valid. */
  void update(byte[] in, int from, int to, Output out);

  /** Ends the input. */
  void finish(Output out);
}

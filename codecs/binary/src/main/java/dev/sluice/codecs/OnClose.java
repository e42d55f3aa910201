package dev.sluice.codecs;

/** What closing an encoding or decoding stream does to the stream that it wraps. */
public enum OnClose {
  /** Closes it too. */
  CLOSE,
  /** Leaves it open, for more to be written or read. */
  LEAVE_OPEN
}

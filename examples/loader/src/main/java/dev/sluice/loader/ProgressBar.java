package dev.sluice.loader;

import java.io.PrintWriter;

/** How much of a file has been read, redrawn in place on a terminal. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 40;

  private final PrintWriter out;
  private final long total;
  private final boolean terminal;
  private long done;
  private int shown = -1;

  ProgressBar(PrintWriter out, long total, boolean terminal) {
    this.out = out;
    this.total = Math.max(1, total);
    this.terminal = terminal;
  }

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17.
  static boolean onTerminal() {
    return System.console() != null;
  }

  synchronized void advance(long bytes) {
    done += bytes;
    int percent = (int) Math.min(100, 100 * done / total);
    if (terminal && percent != shown) {
      shown = percent;
      int filled = WIDTH * percent / 100;
      out.printf("\r[%s%s] %3d%%", "#".repeat(filled), " ".repeat(WIDTH - filled), percent).flush();
    }
  }

  /** Prints a line of its own, below which the bar goes on. */
  synchronized void say(String line) {
    close();
    shown = -1;
    out.println(line);
  }

  @Override
  public synchronized void close() {
    if (shown >= 0) {
      out.println();
    }
  }
}

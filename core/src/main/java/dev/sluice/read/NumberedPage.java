package dev.sluice.read;

import java.util.List;

/**
 * One numbered page of a query.
 *
 * @param <T> what a row becomes
 * @param items its rows, of which there are none past the end
 * @param number its number, from 0
 * @param size the most rows in a page
 * @param total the rows of all pages, at the moment when these were read
 */
public record NumberedPage<T>(List<T> items, int number, int size, long total) {
  /** How many pages have rows. */
  public long pages() {
    return (total + size - 1) / size;
  }

  /** Whether rows follow this page. */
  public boolean hasNext() {
    return number + 1L < pages();
  }
}

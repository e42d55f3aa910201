package dev.sluice.documents;

/** What a date such as {@code 03/04/2024} starts with. */
public enum DateOrder {
  /** It is 3 April. */
  DAY_FIRST,
  /** It is 4 March. */
  MONTH_FIRST
}

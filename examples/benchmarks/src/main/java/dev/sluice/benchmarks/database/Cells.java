package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;

/** A peer's current row, read by position from 0. */
interface Cells {
  long int64(int index) throws SQLException;

  int int32(int index) throws SQLException;

  String text(int index) throws SQLException;

  BigDecimal decimal(int index) throws SQLException;

  Instant instant(int index) throws SQLException;
}

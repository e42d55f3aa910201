package dev.sluice.benchmarks.database;

import static java.util.stream.Collectors.joining;

import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The statements of the plain drivers. The marker gives the text of a parameter, counted from 1.
 */
record Sql(Shape<?> shape, IntFunction<String> marker) {
  /**
   * A key that no row has. The R2DBC driver honours {@code forceBinary} only for a statement with a
   * parameter, so a read of all rows asks for those with another key.
   */
  static final long NO_KEY = 0;

  static Sql numbered(Shape<?> shape) {
    return new Sql(shape, position -> "$" + position);
  }

  static Sql jdbc(Shape<?> shape) {
    return new Sql(shape, position -> "?");
  }

  String create() {
    return "create table "
        + shape.table
        + " ("
        + each(0, i -> name(i) + " " + type(i))
        + ", primary key (id))";
  }

  String select() {
    return "select " + each(0, this::name) + " from " + shape.table;
  }

  /** With {@link #NO_KEY}, all rows. */
  String selectOthers() {
    return select() + " where id <> " + marker.apply(1);
  }

  String find() {
    return select() + " where id = " + marker.apply(1);
  }

  String insert() {
    return "insert into " + shape.table + " values (" + each(0, i -> marker.apply(i + 1)) + ")";
  }

  /** The key is the last parameter. */
  String update() {
    return "update "
        + shape.table
        + " set "
        + each(1, i -> name(i) + " = " + marker.apply(i))
        + " where id = "
        + marker.apply(shape.columns.size());
  }

  String upsert() {
    return insert() + onConflict();
  }

  String delete() {
    return "delete from " + shape.table + " where id = " + marker.apply(1);
  }

  String insertArrays() {
    return "insert into " + shape.table + " select * from " + unnest();
  }

  String updateArrays() {
    return "update "
        + shape.table
        + " t set "
        + each(1, i -> name(i) + " = v." + name(i))
        + " from "
        + unnest()
        + " v ("
        + each(0, this::name)
        + ") where t.id = v.id";
  }

  String upsertArrays() {
    return insertArrays() + onConflict();
  }

  String deleteArray() {
    return "delete from " + shape.table + " where id = any(" + marker.apply(1) + ")";
  }

  private String unnest() {
    return "unnest(" + each(0, i -> marker.apply(i + 1) + "::" + type(i) + "[]") + ")";
  }

  private String onConflict() {
    return " on conflict (id) do update set " + each(1, i -> name(i) + " = excluded." + name(i));
  }

  private String each(int from, IntFunction<String> part) {
    return IntStream.range(from, shape.columns.size()).mapToObj(part).collect(joining(", "));
  }

  private String name(int column) {
    return shape.columns.get(column).name();
  }

  private String type(int column) {
    return shape.columns.get(column).type().sql;
  }
}

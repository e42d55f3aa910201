package dev.sluice.catalog;

import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table or a view.
 *
 * @param name its name
 * @param visible whether its bare name reaches it
 * @param view whether it is a view
 * @param comment its comment
 * @param columns its columns, in order
 * @param primaryKey the columns of its primary key, if it has one
 * @param indexes its other indexes and unique constraints, except partial ones and those on
 *     expressions
 * @param foreignKeys its foreign keys
 */
public record TableInfo(
    TableName name,
    boolean visible,
    boolean view,
    @Nullable String comment,
    List<ColumnInfo> columns,
    List<String> primaryKey,
    List<IndexInfo> indexes,
    List<ForeignKeyInfo> foreignKeys) {
  /** The column of that name. */
  public Optional<ColumnInfo> column(String column) {
    return columns.stream().filter(each -> each.name().equals(column)).findFirst();
  }
}

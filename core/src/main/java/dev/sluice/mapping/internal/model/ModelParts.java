package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import dev.sluice.mapping.TableSpec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Model} is made of. */
public record ModelParts(
    TableSpec table,
    List<Property> properties,
    List<Property> key,
    List<Model.Indexed> indexes,
    List<RelationSpec> relations,
    Model.@Nullable Subset subset,
    Assembly assembly) {
  public ModelParts {
    properties = List.copyOf(properties);
  }

  /** As {@link Mappings#withRows}. */
  public static Model<Object[]> ofRows(
      TableName table, List<ColumnSpec> columns, List<String> key) {
    List<Property> properties = new ArrayList<>();
    for (ColumnSpec column : columns) {
      int index = properties.size();
      properties.add(
          PropertyParts.ofStored(index, table.name(), column, row -> ((Object[]) row)[index]));
    }
    TableSpec spec = new TableSpec(table, false, null, null);
    Model<Object[]> keyless = ofValues(spec, properties, List.of());
    return ofValues(spec, properties, key.stream().map(keyless::property).toList());
  }

  /** A table whose objects are the stored values themselves. */
  private static Model<Object[]> ofValues(
      TableSpec table, List<Property> properties, List<Property> key) {
    Assembly values =
        new Assembly() {
          @Override
          public Object build(@Nullable Object[] row, @Nullable Object original) {
            return row;
          }

          @Override
          public Layout layoutOf(Object object) {
            throw new IllegalStateException("A row of values has no members");
          }
        };
    return ACCESS.model(
        Object[].class,
        new ModelParts(table, properties, key, List.of(), List.of(), null, values),
        Mappings.standard());
  }
}

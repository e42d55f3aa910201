package dev.sluice.documents.tables;

import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.mapping.Mappings;

/** Makes the format of a table's rows, once the columns are known. */
@FunctionalInterface
public interface RowFormat {
  /** The format of {@code Object[]} under these mappings, with whatever options it needs. */
  RecordFormat<Object[]> of(Mappings mappings);

  /** CSV with a header. */
  static RowFormat csv() {
    return mappings -> Csv.of(Object[].class, mappings);
  }

  /** JSON Lines. */
  static RowFormat jsonLines() {
    return mappings -> JsonLines.of(Object[].class, mappings);
  }

  /** XML whose records are the children of its root. */
  static RowFormat xml() {
    return mappings -> Xml.of(Object[].class, mappings).at("/*/*").root("rows").indented();
  }
}

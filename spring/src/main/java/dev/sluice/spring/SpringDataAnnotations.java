package dev.sluice.spring;

import dev.sluice.mapping.AnnotationReader;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.mapping.TableName;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/** Reads Spring Data's mapping annotations, by name, so that none of its jars is needed. */
final class SpringDataAnnotations implements AnnotationReader {
  private static final String COMMON = "org.springframework.data.annotation.";
  private static final String RELATIONAL = "org.springframework.data.relational.core.mapping.";

  private static final Map<String, BiConsumer<MergedAnnotation<?>, PropertyOptions>> MEANINGS =
      Map.of(
          COMMON + "Id",
          (mark, property) -> property.key(),
          COMMON + "Version",
          (mark, property) -> property.version(),
          COMMON + "Transient",
          (mark, property) -> property.ignore(),
          COMMON + "ReadOnlyProperty",
          (mark, property) -> property.computed(""),
          COMMON + "CreatedDate",
          (mark, property) -> property.created(),
          COMMON + "LastModifiedDate",
          (mark, property) -> property.updated(),
          COMMON + "CreatedBy",
          (mark, property) -> property.createdBy(),
          COMMON + "LastModifiedBy",
          (mark, property) -> property.updatedBy(),
          RELATIONAL + "Column",
          SpringDataAnnotations::column,
          RELATIONAL + "Embedded",
          SpringDataAnnotations::embedded);

  /** An annotation may be composed of Spring's, as {@code Embedded.Nullable} is. */
  @Override
  public boolean read(Annotation annotation, PropertyOptions property) {
    boolean known = false;
    for (MergedAnnotation<?> mark : MergedAnnotations.from(annotation)) {
      BiConsumer<MergedAnnotation<?>, PropertyOptions> meaning =
          MEANINGS.get(mark.getType().getName());
      if (meaning != null) {
        meaning.accept(mark, property);
        known = true;
      }
    }
    return known;
  }

  @Override
  public Optional<TableName> table(Class<?> type) {
    MergedAnnotation<?> table =
        MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
            .get(RELATIONAL + "Table");
    if (!table.isPresent()) {
      return Optional.empty();
    }
    String schema = table.getString("schema");
    return Optional.of(new TableName(schema.isEmpty() ? null : schema, table.getString("value")));
  }

  @Override
  public boolean isCreator(Executable candidate) {
    return MergedAnnotations.from(candidate).isPresent(COMMON + "PersistenceCreator");
  }

  private static void column(MergedAnnotation<?> mark, PropertyOptions property) {
    if (!mark.getString("value").isEmpty()) {
      property.column(mark.getString("value"));
    }
  }

  private static void embedded(MergedAnnotation<?> mark, PropertyOptions property) {
    property.embedded(mark.getString("prefix"));
    if (mark.getValue("onEmpty").map(Object::toString).orElse("").equals("USE_EMPTY")) {
      property.neverAbsent();
    }
  }
}

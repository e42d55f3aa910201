package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.members.Creator;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * Warns of the annotations of Spring Data and Jakarta Persistence that nobody reads, where reading
 * them would have changed the mapping. They are known by name, so neither library is needed.
 */
final class IgnoredAnnotations {
  private static final Logger LOG = Loggers.getLogger(Mappings.class);
  private static final String SPRING = "org.springframework.data.";
  private static final String JAKARTA = "jakarta.persistence.";

  private static final ClassValue<Set<String>> WARNED =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          return ConcurrentHashMap.newKeySet();
        }
      };

  private IgnoredAnnotations() {}

  static void ofTable(Class<?> type, Declaration declaration) {
    boolean conventional = declaration.table.equals(Declaration.snakeCase(type.getSimpleName()));
    for (Annotation mark : type.getAnnotations()) {
      if (!declaration.tableWasRead
          && shortName(mark).equals("Table")
          && ((conventional && differs(name(mark), declaration.table))
              || (declaration.schema == null && !attribute(mark, "schema").isEmpty()))) {
        warn(type, "", mark, "@Table");
      }
    }
  }

  static void ofCreator(Class<?> type, Executable chosen) {
    Creator.candidates(type)
        .filter(candidate -> !candidate.equals(chosen))
        .flatMap(candidate -> Stream.of(candidate.getAnnotations()))
        .filter(mark -> shortName(mark).equals("PersistenceCreator"))
        .forEach(mark -> warn(type, "", mark, null));
  }

  static void ofMember(Class<?> type, DeclaredMember declared, boolean inKey) {
    for (Annotation mark : declared.unread) {
      String subject = "." + declared.path;
      boolean plain = declared.role == Property.Role.PLAIN;
      boolean conventional = declared.column.equals(Declaration.snakeCase(declared.member.name()));
      BiConsumer<Boolean, @Nullable String> warnIf =
          (matters, own) -> {
            if (matters) {
              warn(type, subject, mark, own);
            }
          };
      switch (shortName(mark)) {
        case "Id", "EmbeddedId" -> warnIf.accept(!inKey, "@Id");
        case "Version" -> warnIf.accept(plain, "@Version");
        case "Transient" -> warnIf.accept(true, "@Transient");
        case "ReadOnlyProperty" -> warnIf.accept(plain, "@Computed");
        case "CreatedDate" -> warnIf.accept(plain, "@Created");
        case "LastModifiedDate" -> warnIf.accept(plain, "@Updated");
        case "CreatedBy" -> warnIf.accept(plain, "@CreatedBy");
        case "LastModifiedBy" -> warnIf.accept(plain, "@UpdatedBy");
        case "Embedded", "Embedded$Nullable", "Embedded$Empty" ->
            warnIf.accept(declared.prefix == null, "@Embedded");
        case "Convert" -> warnIf.accept(!declared.isConverted(), "@Convert");
        case "Enumerated" ->
            warnIf.accept(
                !declared.isConverted() && attribute(mark, "value").equals("ORDINAL"), "@Convert");
        case "GeneratedValue" -> warnIf.accept(declared.member.type().isPrimitive(), null);
        case "InsertOnlyProperty" -> warnIf.accept(plain, null);
        case "Sequence", "AttributeOverride", "AttributeOverrides" -> warnIf.accept(true, null);
        case "Column" -> {
          warnIf.accept(conventional && differs(name(mark), declared.column), "@Column");
          warnIf.accept(plain && attribute(mark, "insertable").equals("false"), "@Computed");
          warnIf.accept(plain && !inKey && attribute(mark, "updatable").equals("false"), null);
        }
        default -> {}
      }
    }
  }

  private static void warn(Class<?> type, String member, Annotation mark, @Nullable String own) {
    String name = mark.annotationType().getName().replace('$', '.');
    if (WARNED.get(type).add(member + name)) {
      LOG.warn(
          "{} has @{}, which Sluice is ignoring. {}",
          type.getSimpleName() + member,
          name,
          own == null
              ? "Remove it, or give the mappings an AnnotationReader that reads it."
              : "Add "
                  + own
                  + " from dev.sluice.mapping"
                  + (name.startsWith(SPRING)
                      ? ", or use the Database of Sluice's Spring Boot starter."
                      : "."));
    }
  }

  /** Empty for an annotation of any other library. */
  private static String shortName(Annotation mark) {
    String name = mark.annotationType().getName();
    return name.startsWith(SPRING) || name.startsWith(JAKARTA)
        ? name.substring(name.lastIndexOf('.') + 1)
        : "";
  }

  private static boolean differs(String given, String used) {
    return !given.isEmpty() && !given.equalsIgnoreCase(used);
  }

  private static String name(Annotation mark) {
    String name = attribute(mark, "name");
    return name.isEmpty() ? attribute(mark, "value") : name;
  }

  private static String attribute(Annotation mark, String name) {
    try {
      return String.valueOf(mark.annotationType().getMethod(name).invoke(mark));
    } catch (ReflectiveOperationException absent) {
      return "";
    }
  }
}

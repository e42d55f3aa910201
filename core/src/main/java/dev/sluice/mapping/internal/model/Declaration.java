package dev.sluice.mapping.internal.model;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Discriminator;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.TableName;
import dev.sluice.mapping.TableSpec;
import dev.sluice.mapping.Version;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Members;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What has been said about a class as a whole: by convention, then annotations, then code. */
public final class Declaration {
  public record IndexOf(List<String> properties, boolean unique) {}

  public String table;
  public @Nullable String schema;
  public boolean view;
  public @Nullable String comment;
  public @Nullable String formerName;
  public @Nullable List<String> key;
  public @Nullable List<String> only;
  public @Nullable String discriminatorColumn;
  public String discriminator;
  public List<Class<?>> subtypes = List.of();
  public final List<IndexOf> indexes = new ArrayList<>();
  public final Map<String, Consumer<DeclaredMember>> properties = new LinkedHashMap<>();

  final boolean tableWasRead;
  private final Declarations application;

  public Declaration(Class<?> type, Declarations application) {
    this.application = application;
    Table named = type.getAnnotation(Table.class);
    TableName read =
        application.readers().stream()
            .flatMap(reader -> reader.table(type).stream())
            .findFirst()
            .orElse(null);
    tableWasRead = read != null;
    table = read == null || read.name().isEmpty() ? snakeCase(type.getSimpleName()) : read.name();
    schema = read == null ? null : read.schema();
    if (named != null) {
      table = named.value().isEmpty() ? table : named.value();
      schema = named.schema().isEmpty() ? schema : named.schema();
      view = named.view();
      comment = given(named.comment());
      formerName = given(named.formerly());
    }
    Discriminator value = type.getAnnotation(Discriminator.class);
    discriminator = value == null ? snakeCase(type.getSimpleName()) : value.value();
    Inheritance inheritance = type.getAnnotation(Inheritance.class);
    if (inheritance != null) {
      discriminatorColumn = inheritance.column();
      subtypes = List.of(inheritance.subtypes());
    }
    for (Index index : type.getAnnotationsByType(Index.class)) {
      indexes.add(new IndexOf(List.of(index.value()), index.unique()));
    }
  }

  /**
   * {@code unitPrice} gives {@code unit_price}, and {@code rawHTMLBody} gives {@code
   * raw_html_body}.
   */
  public static String snakeCase(String name) {
    return name.replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
        .toLowerCase(Locale.ROOT);
  }

  /** Takes on what the root of its hierarchy says about the properties that they all have. */
  public Declaration within(Declaration root) {
    key = key != null ? key : root.key;
    root.indexes.stream().filter(index -> !indexes.contains(index)).forEach(indexes::add);
    root.properties.forEach(
        (name, options) -> properties.merge(name, options, (own, shared) -> shared.andThen(own)));
    return this;
  }

  /**
   * The one walk over a class: each of its members, with all that is said about it.
   *
   * @param prefix the path of the embedded value that it is, and a dot; or empty
   */
  public List<DeclaredMember> members(Type owner, String prefix) {
    List<DeclaredMember> all =
        Members.of(owner).stream()
            .map(
                member -> new DeclaredMember(member, prefix + member.name(), application.readers()))
            .toList();
    boolean ownKey = all.stream().anyMatch(declared -> declared.has(Id.class));
    boolean ownVersion = all.stream().anyMatch(declared -> declared.has(Version.class));
    for (DeclaredMember declared : all) {
      // A class has one key and one version, and Sluice's own annotations choose them first.
      declared.markedKey &= !ownKey;
      if (ownVersion && declared.role == Property.Role.VERSION && !declared.has(Version.class)) {
        declared.role = Property.Role.PLAIN;
      }
      properties.getOrDefault(declared.path, unchanged -> {}).accept(declared);
      declared.ignored |= prefix.isEmpty() && only != null && !only.contains(declared.path);
      declared.settle(application.valueTypes());
    }
    return all;
  }

  /** Builds objects of those members. */
  public Creator creator(Type owner, List<DeclaredMember> members) {
    Class<?> type = Generics.raw(owner);
    Creator creator =
        new Creator(
            type,
            members.stream().map(declared -> declared.member).toList(),
            index -> members.get(index).relation != null && !members.get(index).ignored,
            candidate ->
                application.readers().stream().anyMatch(reader -> reader.isCreator(candidate)));
    for (int i = 0; i < members.size(); i++) {
      if (!members.get(i).ignored && !creator.sets(i)) {
        throw new MappingException(
            "%s's marked creator does not take %s, which nothing else can set. Add the parameter, or mark the property @Transient."
                .formatted(type.getSimpleName(), members.get(i).path));
      }
    }
    IgnoredAnnotations.ofCreator(type, creator.executable());
    return creator;
  }

  TableSpec spec() {
    return new TableSpec(new TableName(schema, table), view, comment, formerName);
  }

  /** An annotation's value, in which empty stands for none. */
  static @Nullable String given(String value) {
    return value.isEmpty() ? null : value;
  }
}

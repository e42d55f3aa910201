package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.Discriminator;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.TableName;
import dev.sluice.mapping.TableSpec;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Member;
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

  private final Declarations application;

  public Declaration(Class<?> type, Declarations application) {
    this.application = application;
    Table named = type.getAnnotation(Table.class);
    table =
        named == null || named.value().isEmpty() ? snakeCase(type.getSimpleName()) : named.value();
    if (named != null) {
      schema = given(named.schema());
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
    List<DeclaredMember> all = new ArrayList<>();
    for (Member member : Members.of(owner)) {
      DeclaredMember declared = new DeclaredMember(member, prefix + member.name());
      properties.getOrDefault(declared.path, unchanged -> {}).accept(declared);
      declared.ignored |= prefix.isEmpty() && only != null && !only.contains(declared.path);
      declared.settleOptional(application.valueTypes());
      all.add(declared);
    }
    return all;
  }

  /** Builds objects of those members. */
  public static Creator creator(Type owner, List<DeclaredMember> members) {
    return new Creator(
        Generics.raw(owner),
        members.stream().map(declared -> declared.member).toList(),
        index -> members.get(index).relation != null && !members.get(index).ignored);
  }

  TableSpec spec() {
    return new TableSpec(new TableName(schema, table), view, comment, formerName);
  }

  /** An annotation's value, in which empty stands for none. */
  static @Nullable String given(String value) {
    return value.isEmpty() ? null : value;
  }
}

package dev.sluice.generator.database;

import com.palantir.javapoet.TypeName;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.English;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes relations of foreign keys, in both directions, and of link tables. */
record ForeignKeys(Map<TableName, MappedTable> tables, Renames renames, Findings findings) {
  /** A foreign key that the classes on both sides can hold. */
  private record Join(
      MappedTable child,
      List<Attribute> foreign,
      MappedTable parent,
      List<Attribute> referred,
      boolean cascades) {
    /**
     * What the columns call the parent: {@code billing_address_id} gives {@code billingAddress}.
     */
    String role() {
      List<String> stems =
          IntStream.range(0, foreign.size())
              .mapToObj(
                  i ->
                      Words.snake(foreign.get(i).column)
                          .replaceFirst(
                              "[_ ](id|"
                                  + Pattern.quote(Words.snake(referred.get(i).column))
                                  + ")$",
                              ""))
              .distinct()
              .toList();
      return stems.size() == 1 && !stems.get(0).equals("id")
          ? Words.property(stems.get(0))
          : one(parent);
    }
  }

  void relate() {
    List<Join> plain = new ArrayList<>();
    List<List<Join>> links = new ArrayList<>();
    for (MappedTable table : tables.values()) {
      List<Join> joins = joins(table);
      if (isLink(table, joins)) {
        links.add(joins);
      } else {
        plain.addAll(joins);
      }
    }
    leaveToTreeWrites(plain);
    plain.forEach(this::addParent);
    Map<List<Entity>, Long> between =
        plain.stream().collect(Collectors.groupingBy(ForeignKeys::ends, Collectors.counting()));
    plain.forEach(join -> addChildren(join, between.getOrDefault(ends(join), 0L) > 1));
    for (List<Join> link : links) {
      addLinked(link.get(0), link.get(1));
      addLinked(link.get(1), link.get(0));
    }
  }

  private List<Join> joins(MappedTable child) {
    Map<List<Object>, Join> joins = new LinkedHashMap<>();
    for (ForeignKeyInfo key :
        child.info().foreignKeys().stream()
            .sorted(
                Comparator.comparing(
                    key ->
                        key.columns() + " " + key.target() + key.targetColumns() + key.cascades()))
            .toList()) {
      MappedTable parent = tables.get(key.target());
      List<Attribute> foreign = child.attributes(key.columns()).orElse(null);
      List<Attribute> referred =
          parent == null ? null : parent.attributes(key.targetColumns()).orElse(null);
      if (parent == null || foreign == null || referred == null) {
        continue;
      }
      String subject =
          "The foreign key of " + child.info().name() + key.columns() + " gives no relation, as ";
      if (!types(foreign).equals(types(referred))) {
        findings.note(
            subject
                + "its types are not those of "
                + key.target()
                + key.targetColumns()
                + ". Choose one Java type for both.");
      } else if (!parent.isUnique(referred)
          || !foreign.stream().allMatch(part -> part.form.canBeKey() && part.computed == null)) {
        findings.note(subject + "a column of it is computed, an array, a Binary or JSON.");
      } else {
        joins.put(
            List.of(foreign, referred), new Join(child, foreign, parent, referred, key.cascades()));
      }
    }
    return joins.values().stream()
        .sorted(
            Comparator.comparing(join -> child.entity().attributes.indexOf(join.foreign.get(0))))
        .toList();
  }

  /** Whether a table is just what Sluice would make for a many-to-many. */
  private static boolean isLink(MappedTable table, List<Join> joins) {
    List<Attribute> both = joins.stream().flatMap(join -> join.foreign.stream()).toList();
    return joins.size() == 2
        && both.size() == table.info().columns().size()
        && table.entity().key.size() == both.size()
        && both.containsAll(table.entity().key)
        && joins.stream()
            .allMatch(
                join ->
                    join.referred.equals(join.parent.entity().primaryKey())
                        && Objects.equals(
                            join.parent.entity().table.schema(), table.entity().table.schema())
                        && join.foreign.stream()
                            .map(Attribute::columnType)
                            .toList()
                            .equals(join.referred.stream().map(Attribute::columnType).toList()));
  }

  /** A new child gets its owner's key, and cannot know one that the database has yet to give. */
  private static void leaveToTreeWrites(List<Join> joins) {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (Join join : joins) {
        for (int i = 0; i < join.foreign.size(); i++) {
          if ((join.cascades || join.referred.get(i).filled) && !join.foreign.get(i).filled) {
            join.foreign.get(i).filled = true;
            changed = true;
          }
        }
      }
    }
  }

  private void addParent(Join join) {
    String role = join.role();
    String parent = one(join.parent);
    add(
        join.child,
        List.of(role, role.equals(parent) ? role + "Ref" : role + Words.capital(parent)),
        name ->
            new Association(
                name,
                Relation.Type.BELONGS_TO,
                join.parent.entity(),
                join.foreign,
                join.referred,
                false,
                false,
                null,
                null));
  }

  private void addChildren(Join join, boolean oneOfSeveral) {
    boolean single = join.child.isUnique(join.foreign);
    String plain = single ? one(join.child) : English.plural(one(join.child));
    String exact = plain + "By" + Words.capital(join.role());
    add(
        join.parent,
        oneOfSeveral || join.child.entity().equals(join.parent.entity())
            ? List.of(exact)
            : List.of(plain, exact),
        name ->
            new Association(
                name,
                single ? Relation.Type.HAS_ONE : Relation.Type.HAS_MANY,
                join.child.entity(),
                join.foreign,
                join.referred,
                join.cascades,
                false,
                null,
                null));
  }

  private void addLinked(Join from, Join to) {
    Association.Link link =
        new Association.Link(
            from.child.info().name().name(),
            Attribute.columns(from.foreign),
            Attribute.columns(to.foreign));
    String plain = English.plural(to.role());
    add(
        from.parent,
        List.of(plain, plain + "By" + from.child.entity().name),
        name -> Association.manyToMany(name, to.parent.entity(), link, null));
  }

  private void add(MappedTable owner, List<String> choices, Function<String, Association> named) {
    String usual = owner.names().claim(choices.toArray(String[]::new));
    if (owner.entity().slots() >= Entity.MOST_SLOTS) {
      findings.note(
          "The relation %s.%s is left out, as the record is full."
              .formatted(owner.entity().name, usual));
    } else {
      owner
          .entity()
          .associations
          .add(
              named.apply(
                  renames
                      .claim(Choices.names(owner.info(), usual), owner.names(), Scope::isIdentifier)
                      .orElse(usual)));
    }
  }

  private static List<Entity> ends(Join join) {
    return List.of(join.child.entity(), join.parent.entity());
  }

  private static String one(MappedTable table) {
    return Words.property(English.singular(table.entity().name));
  }

  private static List<TypeName> types(List<Attribute> attributes) {
    return attributes.stream().map(each -> each.form.type()).toList();
  }
}

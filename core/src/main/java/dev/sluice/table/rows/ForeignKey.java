package dev.sluice.table.rows;

import static java.util.stream.Collectors.joining;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.facts.TextColumn;
import dev.sluice.table.facts.TextColumns;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Columns that refer to a key, and the SQL that pairs them with it as the database's own foreign
 * key would. Columns that compare alike are simply equal.
 */
public record ForeignKey(
    StoreEnvironment environment,
    Model<?> child,
    List<Property> columns,
    Model<?> parent,
    List<Property> key) {
  /** Of a many-to-many, the link table's reference to the owner and then that to the target. */
  public static List<ForeignKey> of(StoreEnvironment environment, Relation relation) {
    Model<?> owner = relation.owner();
    Model<?> target = relation.target();
    return relation
        .link()
        .map(
            link ->
                List.of(
                    new ForeignKey(
                        environment, link.model(), link.from(), owner, relation.ownKey()),
                    new ForeignKey(
                        environment, link.model(), link.to(), target, relation.targetKey())))
        .orElseGet(
            () ->
                List.of(
                    relation.type() == Relation.Type.BELONGS_TO
                        ? new ForeignKey(
                            environment, owner, relation.ownKey(), target, relation.targetKey())
                        : new ForeignKey(
                            environment, target, relation.targetKey(), owner, relation.ownKey())));
  }

  /** Whether there is anything to {@link #inspect}. */
  public static boolean joinsText(Relation relation) {
    return relation.ownKey().stream().anyMatch(ForeignKey::isText)
        || relation.targetKey().stream().anyMatch(ForeignKey::isText);
  }

  /** Learns how a relation's columns of text compare. It must come before any of the SQL. */
  public static Mono<Void> inspect(StoreEnvironment environment, Relation relation) {
    if (!joinsText(relation)) {
      return Mono.empty();
    }
    return Flux.fromIterable(of(environment, relation))
        .concatMap(
            each ->
                each.inspect(each.child, each.columns).then(each.inspect(each.parent, each.key)))
        .then();
  }

  /** That a row of one alias refers to a row of another. */
  public String joins(String childAlias, String parentAlias) {
    return all(
        i -> {
          String reference = column(childAlias, columns.get(i));
          String part = column(parentAlias, key.get(i));
          Unlike unlike = unlike(i);
          return unlike == null ? reference + " = " + part : unlike.both(part, reference);
        });
  }

  /** That the child {@code t} refers to the key that is given as {@code u.c1, u.c2, ...}. */
  public String childOfGiven() {
    return all(
        i -> {
          String reference = column("t", columns.get(i));
          Unlike unlike = unlike(i);
          return unlike == null
              ? reference + " = " + given(i)
              : unlike.both(unlike.key.value(givenText(i)), reference);
        });
  }

  /** That the parent {@code t} is what {@code u.c1, u.c2, ...} refer to. */
  public String parentOfGiven() {
    return all(
        i -> {
          String part = column("t", key.get(i));
          Unlike unlike = unlike(i);
          return unlike == null
              ? part + " = " + given(i)
              : unlike.key.isReferredTo(part, unlike.reference, givenText(i));
        });
  }

  private record Unlike(TextColumn key, TextColumn reference) {
    String both(String keySql, String referenceSql) {
      return key.isReferredTo(keySql, reference, referenceSql)
          + key.andNear(keySql, reference, referenceSql);
    }
  }

  private @Nullable Unlike unlike(int i) {
    if (!isText(key.get(i))) {
      return null;
    }
    TextColumns known = environment.targets().texts();
    TextColumn part = known.get(parent.table(), key.get(i));
    TextColumn reference = known.get(child.table(), columns.get(i));
    return part == null || reference == null || part.comparesLike(reference)
        ? null
        : new Unlike(part, reference);
  }

  private Mono<Void> inspect(Model<?> model, List<Property> properties) {
    return Flux.fromIterable(properties)
        .filter(ForeignKey::isText)
        .concatMap(
            property ->
                environment
                    .targets()
                    .texts()
                    .learn(environment.statements(), model.table(), property))
        .then();
  }

  private String all(IntFunction<String> part) {
    return IntStream.range(0, key.size()).mapToObj(part).collect(joining(" AND "));
  }

  private String column(String alias, Property property) {
    return alias + "." + environment.syntax().quote(property.column().name());
  }

  private String given(int i) {
    return environment.syntax().given(i + 1, key.get(i));
  }

  /** The value may have the type of the column in {@code t}, and a cast could drop its spaces. */
  private String givenText(int i) {
    return "CONCAT(" + given(i) + ", '')";
  }

  private static boolean isText(Property property) {
    return property.type().kind() == Kind.TEXT && !property.type().array();
  }
}

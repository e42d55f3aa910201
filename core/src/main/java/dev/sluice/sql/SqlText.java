package dev.sluice.sql;

import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.internal.members.Members;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.ForeignKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A statement being written, and the values bound so far. */
public final class SqlText {
  private final StoreEnvironment environment;
  private final StringBuilder text = new StringBuilder(128);
  private final List<Sql.Parameter> parameters = new ArrayList<>();

  private final List<Relation> uninspected = new ArrayList<>(0);

  public SqlText(StoreEnvironment environment) {
    this.environment = environment;
  }

  /**
   * Writes a statement and runs it. If it joins on text, it is written again once the database has
   * told how those columns compare.
   */
  public static <S, R> Mono<R> run(
      StoreEnvironment environment, Function<SqlText, S> write, Function<S, Mono<R>> run) {
    return Mono.defer(
        () -> {
          SqlText sql = new SqlText(environment);
          S statement = write.apply(sql);
          return sql.uninspected.isEmpty()
              ? run.apply(statement)
              : Flux.fromIterable(sql.uninspected)
                  .concatMap(relation -> ForeignKey.inspect(environment, relation))
                  .then(Mono.defer(() -> run.apply(write.apply(new SqlText(environment)))));
        });
  }

  /** The foreign keys along a relation that this statement crosses. */
  List<ForeignKey> cross(Relation relation) {
    if (ForeignKey.joinsText(relation) && !uninspected.contains(relation)) {
      uninspected.add(relation);
    }
    return ForeignKey.of(environment, relation);
  }

  /**
   * How a value is stored that no property speaks for: as its class is, or the nearest above it.
   */
  ValueType typeOf(Object value, String subject) {
    Class<?> type =
        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    ValueType own = environment.mappings().valueType(type).orElse(null);
    return own != null
        ? own
        : Members.supertypes(type)
            .flatMap(each -> environment.mappings().valueType(each).stream())
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        subject
                            + " is of type "
                            + type.getName()
                            + ", which Sluice cannot store. Register a Converter for it."));
  }

  /** Binds values that come before all others, and whose markers the dialect writes. */
  void reserve(List<Sql.Parameter> first) {
    parameters.addAll(first);
  }

  StoreEnvironment environment() {
    return environment;
  }

  SqlText add(String sql) {
    text.append(sql);
    return this;
  }

  /** Binds a stored value and gives its marker, without adding it to the text. */
  String marker(Object subject, @Nullable SqlType type, @Nullable Object value) {
    parameters.add(new Sql.Parameter(type, environment.accepted(subject, value)));
    return type == null
        ? environment.syntax().marker(parameters.size())
        : environment.syntax().marker(parameters.size(), type);
  }

  /** That an expression is one of some stored values, without adding that to the text. */
  String in(Object subject, String operand, SqlType type, List<?> values) {
    return environment
        .syntax()
        .in(
            operand,
            type,
            values,
            parameter -> {
              marker(subject, parameter.type(), parameter.value());
              return parameters.size();
            });
  }

  int length() {
    return text.length();
  }

  /** Takes back the text from that offset on. Its values stay bound. */
  String cut(int start) {
    String end = text.substring(start);
    text.setLength(start);
    return end;
  }

  public Sql build() {
    int limit = environment.syntax().parameterLimit();
    if (parameters.size() > limit) {
      throw new InvalidInputException(
          "The statement has "
              + parameters.size()
              + " parameters, and the database takes "
              + limit
              + ". Bind many values as one collection of one type that is the whole list of an 'in (:name)', or split the work.");
    }
    return new Sql(text.toString(), parameters);
  }
}

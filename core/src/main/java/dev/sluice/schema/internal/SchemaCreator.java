package dev.sluice.schema.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.schema.Schema;
import dev.sluice.table.Engine;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Makes what is missing with {@code IF NOT EXISTS}. */
public record SchemaCreator(Engine engine) implements Schema {
  private static final Operation CREATE = Operation.write("schema.create");

  @Override
  public Mono<Void> create(Class<?>... types) {
    List<Class<?>> classes = List.of(types);
    Mono<List<String>> statements =
        Mono.fromSupplier(
            () -> {
              Stream<String> tables =
                  classes.stream()
                      .<Model<?>>map(type -> engine.mappings().model(type).root())
                      .filter(model -> !model.isView())
                      .flatMap(
                          model ->
                              Stream.concat(
                                  statements(model),
                                  model.relations().stream()
                                      .flatMap(relation -> relation.link().stream())
                                      .flatMap(link -> statements(link.model()))));
              return Stream.of(engine.syntax().lockSchema().stream(), tables, references(classes))
                  .flatMap(part -> part)
                  .distinct()
                  .toList();
            });
    return statements
        .flatMapMany(
            all ->
                engine
                    .connections()
                    .atomic(
                        Flux.fromIterable(all)
                            .concatMap(sql -> engine.statements().execute(CREATE, Sql.of(sql)))))
        .then();
  }

  /** Loading a relation looks rows up by their foreign key. */
  private Stream<String> references(List<Class<?>> classes) {
    List<Model<?>> models =
        classes.stream()
            .<Model<?>>map(type -> engine.mappings().model(type).root())
            .filter(model -> !model.isView())
            .toList();
    return models.stream()
        .flatMap(model -> model.relations().stream())
        .filter(relation -> relation.type() != Relation.Type.BELONGS_TO)
        .flatMap(
            relation ->
                relation
                    .link()
                    .map(
                        link ->
                            Stream.of(link.from(), link.to())
                                .map(side -> index(link.model(), new Model.Indexed(side, false))))
                    .orElseGet(
                        () ->
                            models.contains(relation.target().root())
                                ? Stream.of(
                                    index(
                                        relation.target(),
                                        new Model.Indexed(relation.targetKey(), false)))
                                : Stream.empty()));
  }

  private Stream<String> statements(Model<?> model) {
    Syntax syntax = engine.syntax();
    Stream<String> schema =
        Stream.ofNullable(model.table().schema())
            .map(name -> "CREATE SCHEMA IF NOT EXISTS " + syntax.quote(name));
    Stream<String> enums =
        model.properties().stream()
            .flatMap(property -> Stream.ofNullable(property.type().enumType()))
            .flatMap(type -> syntax.createEnum(type).stream());
    return Stream.of(
            schema,
            enums,
            Stream.of(table(model)),
            model.indexes().stream().map(index -> index(model, index)))
        .flatMap(part -> part);
  }

  private String table(Model<?> model) {
    Syntax syntax = engine.syntax();
    StringJoiner table =
        new StringJoiner(
            ", ", "CREATE TABLE IF NOT EXISTS " + syntax.quote(model.table()) + " (", ")");
    for (Property property : model.properties()) {
      ColumnSpec column = property.column();
      table.add(
          syntax.quote(column.name())
              + " "
              + syntax.columnType(column)
              + (model.generatedKey().filter(property::equals).isPresent()
                  ? " " + syntax.generated(column.type().kind())
                  : "")
              + (column.expression() != null ? " " + syntax.computed(column.expression()) : "")
              + (column.required() ? " NOT NULL" : ""));
    }
    if (!model.key().isEmpty()) {
      table.add("PRIMARY KEY (" + syntax.names(model.key()) + ")");
    }
    return table.toString();
  }

  /** A checksum keeps names apart that joining, or cutting to 63 bytes, would make equal. */
  private String index(Model<?> model, Model.Indexed index) {
    Syntax syntax = engine.syntax();
    String columns = syntax.names(index.properties());
    CRC32 checksum = new CRC32();
    checksum.update((model.table().name() + "(" + columns + ")" + index.unique()).getBytes(UTF_8));
    String stem =
        (model.table().name()
                + "_"
                + index.properties().stream()
                    .map(property -> property.column().name())
                    .collect(joining("_")))
            .replaceAll("[^a-z0-9_]", "");
    String name = "%.50s_%08x".formatted(stem, checksum.getValue());
    return "CREATE %sINDEX IF NOT EXISTS %s ON %s (%s)"
        .formatted(
            index.unique() ? "UNIQUE " : "",
            syntax.quote(name),
            syntax.quote(model.table()),
            columns);
  }
}

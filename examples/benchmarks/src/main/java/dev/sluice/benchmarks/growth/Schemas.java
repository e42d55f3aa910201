package dev.sluice.benchmarks.growth;

import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.DatabaseBuilder;
import dev.sluice.mapping.Mapping;
import dev.sluice.schema.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import reactor.core.publisher.Mono;

/** Making and checking a schema, by the number of its tables. */
final class Schemas {
  static final int SHARE = 500;

  private final Class<?>[] types;

  /** A class has one table, so each table gets a copy of one class from a loader of its own. */
  Schemas(int tables) throws IOException {
    types = new Class<?>[tables];
    try (InputStream file = requireNonNull(Sheet.class.getResourceAsStream("Sheet.class"))) {
      byte[] code = file.readAllBytes();
      Arrays.setAll(types, i -> new Copier().define(code));
    }
  }

  /** Settings that give each copy its table. */
  DatabaseBuilder builder() {
    DatabaseBuilder builder = Database.builder();
    for (int i = 0; i < types.length; i++) {
      builder = builder.mapping(Mapping.of(types[i]).table("sheet_" + i));
    }
    return builder;
  }

  List<Operation> on(Database db) {
    Schema schema = db.schema();
    IntFunction<Mono<?>> none = n -> schema.drop(types);
    IntFunction<Mono<?>> made = n -> schema.drop(types).then(schema.create(first(n)));
    return List.of(
        new Operation(
            "schema create (tables)",
            SHARE,
            none,
            n -> schema.create(first(n)).thenReturn((long) n)),
        new Operation(
            "schema validate (tables)",
            SHARE,
            made,
            n -> schema.validate(first(n)).thenReturn((long) n)),
        new Operation(
            "schema plan (tables)",
            SHARE,
            made,
            n -> schema.plan(first(n)).map(plan -> (long) n - plan.steps().size())));
  }

  private Class<?>[] first(int count) {
    return Arrays.copyOf(types, count);
  }

  private static final class Copier extends ClassLoader {
    Copier() {
      super(Sheet.class.getClassLoader());
    }

    Class<?> define(byte[] code) {
      return defineClass(Sheet.class.getName(), code, 0, code.length);
    }
  }
}

package dev.sluice.generator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.local.LocalPostgres;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import reactor.core.publisher.Mono;

/** Generated classes, compiled with every warning as an error, beside those of a scenario. */
record Generated(Path sources, ClassLoader loader, String packageName) {
  static final Path RESOURCES = Path.of("src/test/resources");

  static Generated compile(Generator generator, Path root, String packageName) throws IOException {
    generator.packageName(packageName).generate(root);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-Xlint:all,-path",
                "-Werror",
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                "-sourcepath",
                "",
                "-d",
                root.resolve("classes").toString()));
    for (Path folder :
        Stream.of(root, RESOURCES)
            .map(each -> each.resolve(packageName))
            .filter(Files::exists)
            .toList()) {
      try (Stream<Path> files = Files.list(folder)) {
        files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
      }
    }
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    assertThat(status).as(messages.toString(UTF_8)).isZero();
    return new Generated(
        root.resolve(packageName),
        new URLClassLoader(new URL[] {root.resolve("classes").toUri().toURL()}),
        packageName);
  }

  static String freshDatabase(String kind) {
    return kind.equals("h2")
        ? "r2dbc:h2:mem:///generated" + UUID.randomUUID()
        : LocalPostgres.freshDatabase();
  }

  static <T> T await(Mono<T> work) {
    return work.block(Duration.ofSeconds(60));
  }

  /** Calls a static method of one of the classes. */
  Object call(String type, String method, Object... arguments) throws ReflectiveOperationException {
    try {
      return Stream.of(loader.loadClass(packageName + "." + type).getMethods())
          .filter(each -> each.getName().equals(method))
          .findFirst()
          .orElseThrow()
          .invoke(null, arguments);
    } catch (InvocationTargetException e) {
      throw new AssertionError(e.getCause().toString(), e.getCause());
    }
  }

  Class<?>[] tables() throws ReflectiveOperationException {
    return (Class<?>[]) call("Tables", "all");
  }

  void assertMatches(Database db) throws ReflectiveOperationException {
    await(db.schema().validate(tables()));
    assertThat(await(db.schema().plan(tables())).script()).isEmpty();
  }

  String source(String type) throws IOException {
    return Files.readString(sources.resolve(type + ".java"));
  }
}

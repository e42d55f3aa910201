package dev.sluice.maven;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.Generator;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** The settings that both goals take. */
abstract class GeneratorMojo extends AbstractMojo {
  /** The R2DBC URL of a database to read. */
  @Parameter(property = "sluice.url")
  private @Nullable String url;

  /** Its user, unless the URL has one. */
  @Parameter(property = "sluice.user")
  private @Nullable String user;

  /** Its password. Maven's debug output shows this, but not the variable SLUICE_PASSWORD. */
  @Parameter(property = "sluice.password")
  private @Nullable String password;

  /** A folder of SQL files in Flyway's naming. */
  @Parameter(property = "sluice.migrations")
  private @Nullable File migrations;

  /** What the migrations are for: h2 or postgresql. */
  @Parameter(property = "sluice.database")
  private String database = "";

  /** The values of the migrations' placeholders. */
  @Parameter private Map<String, @Nullable String> placeholders = Map.of();

  /** A model file. */
  @Parameter(property = "sluice.model")
  private @Nullable File model;

  /** The package of the classes. */
  @Parameter(property = "sluice.package")
  private @Nullable String packageName;

  /** The source root to write to. */
  @Parameter(
      property = "sluice.output",
      defaultValue = "${project.build.directory}/generated-sources/sluice")
  private @Nullable File output;

  /** Whether classes are named in the singular. */
  @Parameter(property = "sluice.singular")
  private boolean singular;

  /** Patterns of the only tables to take. */
  @Parameter(property = "sluice.includes")
  private List<String> includes = List.of();

  /** Patterns of tables to leave out. */
  @Parameter(property = "sluice.excludes")
  private List<String> excludes = List.of();

  /** Patterns of columns to leave out. */
  @Parameter(property = "sluice.excludedColumns")
  private List<String> excludedColumns = List.of();

  /** Patterns of the columns of bytes that are to be a Binary. */
  @Parameter(property = "sluice.binaries")
  private List<String> binaries = List.of();

  /** Java names, each as in track.unit_price=price. */
  @Parameter(property = "sluice.renames")
  private List<String> renames = List.of();

  /** Java types and converters, by column or by SQL type. */
  @Parameter private List<TypeChoice> types = List.of();

  /** Whether to leave the output as it is. */
  @Parameter(property = "sluice.skip")
  private boolean skip;

  @Override
  public void execute() throws MojoFailureException {
    Path root = requireNonNull(output).toPath();
    try {
      if (!skip) {
        run(configured(source()), root);
      }
    } catch (SluiceException e) {
      throw new MojoFailureException(e.getMessage(), e);
    }
    use(root);
  }

  abstract void run(Generator generator, Path root);

  /** Makes the output part of the build, even if the goal is skipped. */
  abstract void use(Path root);

  private Generator source() {
    if (Stream.of(url, migrations, model).filter(Objects::nonNull).count() != 1) {
      throw new SluiceException(
          "Give one of url, migrations and model, as in -Dsluice.url=r2dbc:...");
    }
    return url != null
        ? Generator.fromDatabase(url)
        : model != null
            ? Generator.fromModel(model.toPath())
            : Generator.fromMigrations(requireNonNull(migrations).toPath(), database);
  }

  private Generator configured(Generator generator) {
    generator.login(user, password != null ? password : System.getenv("SLUICE_PASSWORD"));
    Optional.ofNullable(packageName).ifPresent(generator::packageName);
    placeholders.forEach(
        (name, value) -> generator.placeholder(name, requireNonNullElse(value, "")));
    includes.forEach(generator::include);
    excludes.forEach(generator::exclude);
    excludedColumns.forEach(generator::excludeColumns);
    binaries.forEach(generator::binary);
    types.forEach(type -> type.addTo(generator));
    for (String rename : renames) {
      int equals = rename.lastIndexOf('=');
      if (equals < 0) {
        throw new SluiceException(
            "The rename '" + rename + "' has no new name. Write it as in track.unit_price=price.");
      }
      generator.rename(rename.substring(0, equals).strip(), rename.substring(equals + 1).strip());
    }
    return singular ? generator.singular() : generator;
  }
}

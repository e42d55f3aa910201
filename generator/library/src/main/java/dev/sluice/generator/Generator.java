package dev.sluice.generator;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.database.CatalogReader;
import dev.sluice.generator.database.Choices;
import dev.sluice.generator.database.LiveDatabase;
import dev.sluice.generator.database.Migrations;
import dev.sluice.generator.domain.Domain;
import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.model.ModelReader;
import dev.sluice.generator.output.OutputFolder;
import dev.sluice.generator.output.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes mapped classes. Start from a source, give the settings, and end with {@link #generate} or
 * {@link #check}, which block. A fault is a {@link SluiceException} that lists all that is wrong,
 * and then nothing is written. One generator is for one thread.
 *
 * <p>A pattern ignores case, and its {@code *} is any text. A table is named as {@code track} or
 * {@code shop.track}, and a column as {@code track.name} or {@code shop.track.name}.
 */
public final class Generator {
  /** What a run did. */
  public static final class Result {
    private final List<Path> written;
    private final List<Path> removed;
    private final List<String> notes;

    private Result(List<Path> written, List<Path> removed, List<String> notes) {
      this.written = written;
      this.removed = removed;
      this.notes = notes;
    }

    /** The files that were new or had changed. */
    public List<Path> written() {
      return written;
    }

    /** The files of an earlier run that are no longer wanted. */
    public List<Path> removed() {
      return removed;
    }

    /** What was left out, and why. */
    public List<String> notes() {
      return notes;
    }
  }

  private interface Source {
    Domain read(Generator settings, Findings findings) throws IOException;
  }

  private final Source source;
  private final Choices choices = new Choices();
  private final Map<String, String> placeholders = new HashMap<>();
  private @Nullable String packageName;
  private @Nullable String user;
  private @Nullable String password;

  private Generator(Source source) {
    this.source = source;
  }

  /** From the database at an R2DBC URL, which is only read. */
  public static Generator fromDatabase(String url) {
    return new Generator(
        (settings, findings) ->
            settings
                .tables(LiveDatabase.isH2(url), findings)
                .read(
                    LiveDatabase.inspect(
                        LiveDatabase.withLogin(url, settings.user, settings.password), findings)));
  }

  /**
   * From SQL files in Flyway's naming, which are applied to a throwaway database.
   *
   * @param database {@code h2} or {@code postgresql}
   */
  public static Generator fromMigrations(Path folder, String database) {
    if (!database.matches("(?i)h2|postgres(ql)?")) {
      throw new SluiceException(
          "Migrations need the database that they are for, which is h2 or postgresql.");
    }
    boolean h2 = database.equalsIgnoreCase("h2");
    return new Generator(
        (settings, findings) ->
            settings
                .tables(h2, findings)
                .read(new Migrations(folder, settings.placeholders, findings).apply(h2)));
  }

  /**
   * From a model file, which also gives DDL and XML formats. It takes no setting but the package.
   */
  public static Generator fromModel(Path file) {
    return new Generator(
        (settings, findings) -> {
          if (!settings.choices.isEmpty()) {
            findings.fault(
                "The settings for tables and columns do not apply to a model. Say it in "
                    + file
                    + ".");
          }
          return ModelReader.read(file, settings.packageName, findings);
        });
  }

  /** Sets the package of the classes. For a model, it replaces the namespace. */
  public Generator packageName(String name) {
    if (!Scope.isQualifiedName(name)) {
      throw new SluiceException("'" + name + "' is no Java package. Name one like com.acme.shop.");
    }
    packageName = name;
    return this;
  }

  /** Logs in to the database with these. One that is null is taken from the URL. */
  public Generator login(@Nullable String user, @Nullable String password) {
    this.user = user;
    this.password = password;
    return this;
  }

  /** Gives a value to a placeholder of the migrations, as Flyway would. */
  public Generator placeholder(String name, String value) {
    placeholders.put(name, value);
    return this;
  }

  /** Names each class in the singular, so that {@code categories} gives {@code Category}. */
  public Generator singular() {
    choices.singular = true;
    return this;
  }

  /** Takes only the tables that this pattern, or another one that is included, matches. */
  public Generator include(String tables) {
    choices.includes.add(Choices.glob(tables));
    return this;
  }

  /** Leaves out the tables that a pattern matches, and the relations to them. */
  public Generator exclude(String tables) {
    choices.excludes.add(Choices.glob(tables));
    return this;
  }

  /** Leaves out the columns that a pattern matches. */
  public Generator excludeColumns(String columns) {
    choices.excludedColumns.add(Choices.glob(columns));
    return this;
  }

  /**
   * Gives a Java name to a table, an enum type, a column, or a relation such as {@code
   * album.tracks}.
   */
  public Generator rename(String name, String javaName) {
    choices.renames.put(name, javaName);
    return this;
  }

  /** Makes a {@code Binary} of each column of bytes that a pattern matches. */
  public Generator binary(String columns) {
    choices.binaries.add(Choices.glob(columns));
    return this;
  }

  /**
   * Chooses the Java type of the columns that a pattern matches. The first such choice counts.
   *
   * @param converter the name of a {@code Converter} class, or null if the type needs none
   */
  public Generator columnType(String columns, String javaType, @Nullable String converter) {
    choices.types.add(new Choices.TypeChoice(Choices.glob(columns), false, javaType, converter));
    return this;
  }

  /** As {@link #columnType}, for the other columns whose SQL type a pattern matches. */
  public Generator sqlType(String types, String javaType, @Nullable String converter) {
    choices.types.add(new Choices.TypeChoice(Choices.glob(types), true, javaType, converter));
    return this;
  }

  /**
   * Brings the package's folder beneath a source root up to date. It touches no file that is
   * unchanged, and none that it did not write.
   */
  public Result generate(Path root) {
    return run(root, true);
  }

  /** Fails if {@link #generate} would change anything, and changes nothing. */
  public void check(Path root) {
    Result result = run(root, false);
    String stale =
        Stream.concat(
                result.written.stream()
                    .map(file -> file + (Files.exists(file) ? " differs" : " is missing")),
                result.removed.stream().map(file -> file + " is no longer wanted"))
            .map(line -> "\n  - " + line)
            .collect(joining());
    if (!stale.isEmpty()) {
      throw new SluiceException(
          "The generated files are out of date. Generate them again:" + stale);
    }
  }

  private Result run(Path root, boolean write) {
    try {
      Findings findings = new Findings();
      Domain domain = source.read(this, findings);
      findings.requireNoFault();
      OutputFolder folder =
          new OutputFolder(root, domain.packageName(), Sources.of(domain), findings);
      findings.requireNoFault();
      if (write) {
        folder.update();
      }
      return new Result(folder.outdated(), folder.gone(), findings.notes());
    } catch (IOException | InvalidPathException e) {
      throw new SluiceException("The generator could not go on: " + e, e);
    }
  }

  private CatalogReader tables(boolean h2, Findings findings) {
    if (packageName == null) {
      throw new SluiceException("The classes need a package. Name one, such as com.acme.shop.");
    }
    return new CatalogReader(packageName, choices, h2, findings);
  }
}

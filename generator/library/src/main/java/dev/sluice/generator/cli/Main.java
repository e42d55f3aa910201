package dev.sluice.generator.cli;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.Generator;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The generator for builds other than Maven's. */
@Command(
    name = "sluice-generator",
    sortOptions = false,
    description = "Writes mapped classes from a database, from migrations or from a model file.",
    footer = "%nThe password may be in the environment variable SLUICE_PASSWORD.")
public final class Main implements Callable<Integer> {
  @Option(names = "--url", description = "The R2DBC URL of a database.")
  private @Nullable String url;

  @Option(names = "--user", description = "Its user, unless the URL has one.")
  private @Nullable String user;

  @Option(
      names = "--migrations",
      paramLabel = "FOLDER",
      description = "SQL files in Flyway's naming.")
  private @Nullable Path migrations;

  @Option(names = "--database", paramLabel = "h2|postgresql", description = "What they are for.")
  private String database = "";

  @Option(names = "--placeholder", paramLabel = "NAME=VALUE", description = "A value for them.")
  private Map<String, String> placeholders = new LinkedHashMap<>();

  @Option(names = "--model", paramLabel = "FILE", description = "A model file.")
  private @Nullable Path model;

  @Option(names = "--package", paramLabel = "NAME", description = "The package of the classes.")
  private @Nullable String packageName;

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      required = true,
      description = "The source root to write to.")
  private Path output = Path.of("");

  @Option(names = "--check", description = "Fail if the output is out of date, and write nothing.")
  private boolean check;

  @Option(names = "--singular", description = "Name the classes in the singular.")
  private boolean singular;

  @Option(names = "--include", split = ",", paramLabel = "TABLES", description = "Take only these.")
  private List<String> includes = new ArrayList<>();

  @Option(names = "--exclude", split = ",", paramLabel = "TABLES", description = "Leave these out.")
  private List<String> excludes = new ArrayList<>();

  @Option(
      names = "--exclude-columns",
      split = ",",
      paramLabel = "COLUMNS",
      description = "Leave these out.")
  private List<String> excludedColumns = new ArrayList<>();

  @Option(
      names = "--binary",
      split = ",",
      paramLabel = "COLUMNS",
      description = "Make these a Binary.")
  private List<String> binaries = new ArrayList<>();

  @Option(names = "--rename", paramLabel = "NAME=JAVA", description = "Give a Java name.")
  private Map<String, String> renames = new LinkedHashMap<>();

  @Option(
      names = "--column-type",
      paramLabel = "COLUMNS=TYPE[:CONVERTER]",
      description = "Choose a Java type by column.")
  private Map<String, String> columnTypes = new LinkedHashMap<>();

  @Option(
      names = "--sql-type",
      paramLabel = "SQL=TYPE[:CONVERTER]",
      description = "Choose a Java type by SQL type.")
  private Map<String, String> sqlTypes = new LinkedHashMap<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  private final PrintWriter out;

  private Main(PrintWriter out) {
    this.out = out;
  }

  /** Exits with 0 if all is well, 1 after a fault, and 2 if the arguments are wrong. */
  public static void main(String... args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "error");
    Charset charset = Charset.defaultCharset();
    System.exit(
        run(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    return new CommandLine(new Main(out))
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler(
            (error, given) -> {
              // The message quotes the arguments that it did not understand, and one may be a
              // password.
              err.println(withoutValues(String.valueOf(error.getMessage())) + ". See --help.");
              return CommandLine.ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(
            (error, command, parsed) -> {
              if (!(error instanceof SluiceException)) {
                throw error;
              }
              err.println(error.getMessage());
              return CommandLine.ExitCode.SOFTWARE;
            })
        .execute(args);
  }

  @Override
  public Integer call() {
    Generator generator = source().login(user, System.getenv("SLUICE_PASSWORD"));
    if (packageName != null) {
      generator.packageName(packageName);
    }
    if (singular) {
      generator.singular();
    }
    placeholders.forEach(generator::placeholder);
    includes.forEach(generator::include);
    excludes.forEach(generator::exclude);
    excludedColumns.forEach(generator::excludeColumns);
    binaries.forEach(generator::binary);
    renames.forEach(generator::rename);
    columnTypes.forEach(
        (columns, choice) -> generator.columnType(columns, type(choice), converter(choice)));
    sqlTypes.forEach((types, choice) -> generator.sqlType(types, type(choice), converter(choice)));
    if (check) {
      generator.check(output);
      out.println("The generated files are up to date.");
    } else {
      Generator.Result result = generator.generate(output);
      result.notes().forEach(out::println);
      out.println(
          "Wrote "
              + result.written().size()
              + " files, and removed "
              + result.removed().size()
              + ".");
    }
    return CommandLine.ExitCode.OK;
  }

  private Generator source() {
    if (Stream.of(url, migrations, model).filter(Objects::nonNull).count() != 1) {
      throw new CommandLine.ParameterException(
          new CommandLine(this), "Give one of --url, --migrations and --model");
    }
    return url != null
        ? Generator.fromDatabase(url)
        : model != null
            ? Generator.fromModel(model)
            : Generator.fromMigrations(requireNonNull(migrations), database);
  }

  private static String withoutValues(String message) {
    Matcher quoted = Pattern.compile("(?s)('--[a-z-]+)?['=].*").matcher(message);
    return quoted.replaceFirst(found -> found.group(1) == null ? "..." : "$1'");
  }

  private static String type(String choice) {
    return choice.replaceFirst(":.*", "");
  }

  private static @Nullable String converter(String choice) {
    return choice.contains(":") ? choice.substring(choice.indexOf(':') + 1) : null;
  }
}

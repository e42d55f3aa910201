package dev.sluice.generator.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.error.SluiceException;
import dev.sluice.generator.domain.Findings;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the catalog of a database, and changes nothing. */
public final class LiveDatabase {
  private static final Duration LIMIT = Duration.ofMinutes(5);

  /** To Sluice, a name in lower case means what it would mean unquoted. */
  private static final String UNREACHABLE_IN_H2 =
      """
      SELECT DISTINCT TABLE_NAME FROM INFORMATION_SCHEMA.COLUMNS
      WHERE (REGEXP_LIKE(TABLE_NAME, '^\\P{Lu}*\\p{Ll}\\P{Lu}*$') OR REGEXP_LIKE(COLUMN_NAME, '^\\P{Lu}*\\p{Ll}\\P{Lu}*$'))
        AND EXISTS (SELECT 1 FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'DATABASE_TO_UPPER' AND UPPER(SETTING_VALUE) = 'TRUE')
      ORDER BY 1""";

  /** The path ends before any setting, which may hold a password. */
  private static final Pattern H2_FILE =
      Pattern.compile(
          "(?i)r2dbc:(?:pool:)?h2:file://(?:[^/@]*@)?/((?:[^?;%]|%(?!3B)\\p{XDigit}{2})+)");

  private LiveDatabase() {}

  public static boolean isH2(String url) {
    return url.matches("(?is)r2dbcs?:(pool:)?h2:.*");
  }

  /** The URL with this login in place of its own. A part that is null stays as it is. */
  public static String withLogin(String url, @Nullable String user, @Nullable String password) {
    Matcher login = Pattern.compile("://(?:([^:@/?#]*)(?::([^@/?#]*))?@)?").matcher(url);
    if ((user == null && password == null) || !login.find()) {
      return url;
    }
    String name = user == null ? requireNonNullElse(login.group(1), "") : encode(user);
    String secret = password == null ? login.group(2) : encode(password);
    return url.substring(0, login.start())
        + "://"
        + name
        + (secret == null ? "" : ":" + secret)
        + "@"
        + url.substring(login.end());
  }

  public static Catalog inspect(String url, Findings findings) {
    // H2 would make a file that is not there.
    boolean mayCreate =
        isH2(url) && url.contains(":file:") && !url.matches("(?is).*(IFEXISTS|options=).*");
    try (Database db =
        Database.connect(
            mayCreate ? url + (url.contains("?") ? "&" : "?") + "options=IFEXISTS%3DTRUE" : url)) {
      if (isH2(url)) {
        db.sql(UNREACHABLE_IN_H2)
            .as(String.class)
            .all()
            .doOnNext(
                table ->
                    findings.note(
                        "Queries on "
                            + table
                            + " will fail, as H2 has its name or a column's quoted in lower case. Rename them to upper case."))
            .blockLast(LIMIT);
      }
      return requireNonNull(db.schema().inspect().block(LIMIT));
    } catch (SluiceException e) {
      Matcher named = H2_FILE.matcher(url);
      if (named.lookingAt()) {
        String name = URLDecoder.decode(named.group(1).replace("+", "%2B"), UTF_8);
        Path file =
            Path.of(
                (name.startsWith("~") ? System.getProperty("user.home") + name.substring(1) : name)
                    + ".mv.db");
        if (Files.notExists(file)) {
          throw new SluiceException(
              "The H2 database "
                  + file.toAbsolutePath()
                  + " does not exist. Correct the path in the URL.",
              e);
        }
      }
      throw e;
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}

package dev.sluice.connection.internal;

import dev.sluice.error.SluiceException;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads URLs, and keeps their passwords out of errors. */
public final class Urls {
  private static final String HOST = "(?:[^@/?#:,\\[]*|\\[[^@/?#]*])(?::\\d+)?";

  /**
   * A login, hosts, and no later {@code @} but in an option's value or a local path. Otherwise part
   * of a password that is not encoded could pass for the host.
   */
  private static final Pattern WELL_FORMED =
      Pattern.compile(
          "[\\w:+-]+://(?:/.*|(?:[^@/?#]*@)?HOST(?:,HOST)*(?:/[^@?#]*)?(?:\\?(?:[^@=#]*(?:=[^#]*)?))?)"
              .replace("HOST", HOST));

  private static final Pattern PASSWORD = Pattern.compile("(?i)password=");

  private Urls() {}

  /** The parser's own message would repeat the URL, password and all. */
  public static ConnectionFactoryOptions parse(String url) {
    try {
      if (WELL_FORMED.matcher(url).matches()) {
        return ConnectionFactoryOptions.parse(url.replaceFirst("^(r2dbcs?):pool:", "$1:"));
      }
    } catch (RuntimeException e) {
      throw malformed(url);
    }
    throw malformed(url);
  }

  /** The error as a cause, or null if it quotes a password, as H2's do with its URL. */
  static @Nullable Throwable unlessSecret(Throwable error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (PASSWORD.matcher(String.valueOf(cause.getMessage())).find()) {
        return null;
      }
    }
    return error;
  }

  private static SluiceException malformed(String url) {
    return new SluiceException(
        (url.startsWith("jdbc:")
                ? "That is a JDBC URL, not an R2DBC one."
                : "That is not an R2DBC URL.")
            + " One looks like r2dbc:postgresql://user:password@host:5432/database or r2dbc:h2:mem:///name, with the user and password before the host, and any special character in them percent-encoded.");
  }
}

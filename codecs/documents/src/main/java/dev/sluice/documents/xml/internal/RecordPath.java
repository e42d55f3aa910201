package dev.sluice.documents.xml.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A path that picks elements by their names and those of their ancestors, matched loosely. */
public final class RecordPath {
  private static final Pattern VALID =
      Pattern.compile("(/{0,2}(\\*|[\\p{L}\\p{M}\\p{Nd}_.-]++))++");
  private static final Pattern TOKEN = Pattern.compile("//|\\*|[^/*]+");

  private final String path;
  private final Pattern pattern;

  public RecordPath(String path) {
    if (!VALID.matcher(path).matches()) {
      throw new IllegalArgumentException(
          "A path has only names without prefixes, *, / and //, as in /Schema//Level, but was "
              + path);
    }
    this.path = path;
    String absolute = path.startsWith("/") ? path : "//" + path;
    this.pattern =
        Pattern.compile(
            TOKEN
                .matcher(absolute)
                .replaceAll(token -> Matcher.quoteReplacement(regex(token.group()))));
  }

  /** Whether it picks the last of these elements, which are given from the root down. */
  boolean matches(List<String> names) {
    return pattern.matcher(XmlNames.loose("/" + String.join("/", names))).matches();
  }

  boolean endsInAnyName() {
    return path.equals("*") || path.endsWith("/*");
  }

  /** This path with a name in place of its last {@code *}. */
  RecordPath endingIn(String name) {
    return new RecordPath(path.substring(0, path.length() - 1) + name);
  }

  private static String regex(String token) {
    return switch (token) {
      case "//" -> "/(?:.*/)?";
      case "*" -> "[^/]*";
      default -> Pattern.quote(XmlNames.loose(token));
    };
  }
}

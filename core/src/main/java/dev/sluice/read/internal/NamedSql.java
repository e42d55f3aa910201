package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** SQL text, cut at its {@code :name} parameters. */
final class NamedSql {
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*(\\.[\\p{L}_][\\p{L}\\p{N}_]*)*");
  private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$([\\p{L}_][\\p{L}\\p{N}_]*)?\\$");
  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\.");
  private static final Pattern COMPARED =
      Pattern.compile("(?is).*([=<>]|\\bi?like|\\b(in|any|all)\\s*\\()\\s*");
  private static final Pattern OPERATED_ON = Pattern.compile("\\s*[-+|]");
  private static final Pattern NULL_TESTED = Pattern.compile("(?i)\\s+is\\s+(not\\s+)?null\\b");
  private static final Pattern QUERY = Pattern.compile("(?i)[\\s(]*(select|values|table|with)\\b");
  private static final Pattern CHANGE =
      Pattern.compile(
          "(?i)\\b(insert|delete|merge|into)\\b|(?<!\\bfor\\s{1,9}|\\bkey\\s{1,9})\\bupdate\\b");
  private static final Pattern IN_LIST = Pattern.compile("(?i)\\bin\\s*\\(\\s*$");
  private static final Pattern ARRAY_ARGUMENT =
      Pattern.compile("(?i)\\b(any|all|unnest)\\s*\\(\\s*$");
  private static final Pattern NEGATION = Pattern.compile("(?i)\\bnot\\b(?!\\s+null)");
  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  /**
   * One use of a parameter.
   *
   * @param compared whether it stands beside a comparison, whose other side can give it a type
   * @param nullTested whether it is only asked if it is null, which gives it no type at all
   */
  private record Use(String before, String name, boolean compared, boolean nullTested) {}

  private final List<Use> uses = new ArrayList<>();
  private final String tail;
  private final boolean query;
  private final boolean negates;

  NamedSql(String text) {
    String sql = text.stripTrailing();
    StringBuilder sent = new StringBuilder(sql);
    StringBuilder code = new StringBuilder();
    int start = 0;
    for (int i = 0; i < sql.length(); ) {
      int skipped = endOfOpaque(sql, i);
      Matcher name =
          sql.charAt(i) == ':' && !followsWord(sql, i)
              ? NAME.matcher(sql).region(i + 1, sql.length())
              : null;
      if (skipped > i) {
        if (hasEscapes(sql, i)) {
          // Drivers scan too, and know a doubled quote but not an escaped one.
          sent.replace(
              i,
              skipped,
              ESCAPE
                  .matcher(sql.substring(i, skipped))
                  .replaceAll(pair -> pair.group().endsWith("'") ? "''" : "$0"));
        }
        code.append(' ');
        i = skipped;
      } else if (name != null && name.lookingAt()) {
        boolean compared =
            COMPARED.matcher(code.substring(Math.max(0, code.length() - 40))).matches()
                && !OPERATED_ON.matcher(sql).region(name.end(), sql.length()).lookingAt();
        uses.add(
            new Use(
                sent.substring(start, i),
                name.group(),
                compared,
                NULL_TESTED.matcher(sql).region(name.end(), sql.length()).lookingAt()));
        code.append('?');
        start = i = name.end();
      } else {
        code.append(sql.charAt(i++));
      }
    }
    tail = sent.substring(start, sql.length() - (sql.endsWith(";") ? 1 : 0));
    negates = NEGATION.matcher(code).find();
    query = QUERY.matcher(code).lookingAt() && !CHANGE.matcher(code).find();
  }

  /** Whether it only selects, as far as its words show. */
  boolean isQuery() {
    return query;
  }

  /** Writes it with markers, taking each value from {@code values}, or else from {@code object}. */
  void writeTo(SqlText sql, Map<String, ?> values, @Nullable Object object) {
    for (String name : values.keySet()) {
      if (uses.stream().noneMatch(use -> use.name.equals(name))) {
        throw new InvalidInputException(
            name.startsWith(":")
                ? "A value is bound to " + name + ". Give the name without its colon."
                : "A value is bound to :"
                    + name
                    + ", but the SQL has no such parameter. It has "
                    + uses.stream().map(use -> use.name).distinct().toList()
                    + ".");
      }
    }
    Map<String, String> markers = new HashMap<>();
    for (Use use : uses) {
      sql.add(use.before);
      sql.add(
          markers.computeIfAbsent(
              use.name + ' ' + use.compared + use.nullTested,
              key -> bind(sql, use, values, object)));
    }
    sql.add(tail);
  }

  private String bind(SqlText sql, Use use, Map<String, ?> values, @Nullable Object object) {
    if (values.containsKey(use.name)) {
      Object value = values.get(use.name);
      if (value instanceof Collection<?> list && !use.nullTested) {
        return list(sql, use, list);
      }
      return bindValue(sql, use, use.nullTested && value != null ? "" : value);
    } else if (object == null) {
      throw new InvalidInputException(
          "The SQL has a parameter :" + use.name + " with no value. Bind one.");
    }
    Property property = sql.engine().mappings().model(object.getClass()).property(use.name);
    return marker(
        sql,
        use,
        property.type(),
        property.valueType().javaType().isEnum(),
        property.storedIn(object));
  }

  /**
   * SQL has no empty list, and {@code in (null)} stands in for one only where nothing negates it.
   */
  private String list(SqlText sql, Use use, Collection<?> list) {
    boolean inList = IN_LIST.matcher(use.before).find();
    if (ARRAY_ARGUMENT.matcher(use.before).find() || (list.isEmpty() && (negates || !inList))) {
      throw new InvalidInputException(
          "A collection becomes a list, as for 'in (:"
              + use.name
              + ")', and an empty one only where the SQL has no 'not'. Bind a Java array, and compare with '= any(...)' or '<> all(...)'.");
    }
    return list.isEmpty()
        ? "NULL"
        : list.stream().map(element -> bindValue(sql, use, element)).collect(joining(", "));
  }

  private static String bindValue(SqlText sql, Use use, @Nullable Object value) {
    if (value == null) {
      return marker(sql, use, null, false, null);
    }
    Class<?> type =
        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    ValueType stored =
        sql.engine()
            .mappings()
            .valueType(type)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "The value of :"
                            + use.name
                            + " is of type "
                            + type.getName()
                            + ", which Sluice cannot store. Register a Converter for it."));
    return marker(
        sql, use, stored.sqlType(), value instanceof Enum<?>, stored.store(value, ":" + use.name));
  }

  /**
   * Text and instants take the type of what they are compared with, such as citext; elsewhere their
   * own.
   */
  private static String marker(
      SqlText sql, Use use, @Nullable SqlType type, boolean isEnum, @Nullable Object stored) {
    if (stored instanceof Binary) {
      throw new InvalidInputException(
          "The value of :"
              + use.name
              + " is a Binary, which only a store can write. Bind a byte[].");
    }
    if (use.nullTested) {
      return "CAST("
          + sql.marker(":" + use.name, TEXT, stored == null ? null : "")
          + " AS VARCHAR)";
    }
    String marker = sql.marker(":" + use.name, type, stored);
    if (type == null
        || use.compared
        || isEnum
        || (type.kind() != Kind.TEXT && type.kind() != Kind.INSTANT)) {
      return marker;
    }
    return "CAST(" + marker + " AS " + sql.engine().syntax().columnType(ColumnType.of(type)) + ")";
  }

  /** A colon after a word is a slice such as {@code a[i:j]}. */
  private static boolean followsWord(String sql, int i) {
    return i > 0 && (Character.isLetterOrDigit(sql.charAt(i - 1)) || sql.charAt(i - 1) == '_');
  }

  /**
   * Where a literal, quoted name, comment or cast that starts at {@code i} ends; else {@code i}.
   */
  private static int endOfOpaque(String sql, int i) {
    char first = sql.charAt(i);
    if (first == '\'' || first == '"' || first == '`') {
      return endOfQuote(sql, i, hasEscapes(sql, i));
    } else if (sql.startsWith("::", i)) {
      return i + 2;
    } else if (sql.startsWith("--", i)) {
      int end = sql.indexOf('\n', i);
      return end < 0 ? sql.length() : end;
    } else if (sql.startsWith("/*", i)) {
      return endOfComment(sql, i);
    } else if (first == '$' && !followsWord(sql, i)) {
      Matcher tag = DOLLAR_QUOTE.matcher(sql).region(i, sql.length());
      if (tag.lookingAt()) {
        int end = sql.indexOf(tag.group(), tag.end());
        return end < 0 ? unclosed("dollar quote", i) : end + tag.group().length();
      }
    }
    return i;
  }

  private static boolean hasEscapes(String sql, int i) {
    return i > 0 && sql.regionMatches(true, i - 1, "E'", 0, 2) && !followsWord(sql, i - 1);
  }

  private static int endOfQuote(String sql, int start, boolean escapes) {
    char quote = sql.charAt(start);
    for (int i = start + 1; i < sql.length(); i++) {
      char c = sql.charAt(i);
      if ((escapes && c == '\\')
          || (c == quote && i + 1 < sql.length() && sql.charAt(i + 1) == quote)) {
        i++;
      } else if (c == quote) {
        return i + 1;
      }
    }
    return unclosed("quote", start);
  }

  private static int endOfComment(String sql, int start) {
    int depth = 0;
    for (int i = start; i < sql.length(); i++) {
      if (sql.startsWith("/*", i)) {
        depth++;
        i++;
      } else if (sql.startsWith("*/", i)) {
        i++;
        if (--depth == 0) {
          return i + 1;
        }
      }
    }
    return unclosed("comment", start);
  }

  private static int unclosed(String what, int at) {
    throw new InvalidInputException(
        "The SQL has a " + what + " at offset " + at + " that is never closed.");
  }
}

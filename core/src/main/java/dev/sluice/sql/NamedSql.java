package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** SQL text, cut at its {@code :name} parameters. */
public final class NamedSql {
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*(\\.[\\p{L}_][\\p{L}\\p{N}_]*)*");
  private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$([\\p{L}_][\\p{L}\\p{N}_]*)?\\$");
  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\.");
  private static final Pattern COMPARED =
      Pattern.compile("(?is).*([=<>]|\\bi?like|\\b(in|any|all)\\s*\\()\\s*");
  private static final Pattern OPERATED_ON = Pattern.compile("\\s*[-+|]");
  private static final Pattern NULL_TESTED = Pattern.compile("(?i)\\s+is\\s+(not\\s+)?null\\b");

  private static final Pattern IN_LIST = Pattern.compile("(?i)\\bin\\s*\\(\\s*$");
  private static final Pattern ARRAY_ARGUMENT =
      Pattern.compile("(?i)\\b(any|all|unnest)\\s*\\(\\s*$");

  /** A longer list is sent as arrays, which no limit on parameters touches. */
  private static final int SHORT_LIST = 100;

  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  private static final int LONGEST_KEPT = 2048;
  private static final int MOST_KEPT = 512;
  private static final Map<String, NamedSql> KNOWN = new ConcurrentHashMap<>();

  /**
   * One use of a parameter.
   *
   * @param at its offset in the text
   * @param compared whether it stands beside a comparison, whose other side can give it a type
   * @param nullTested whether it is only asked if it is null, which gives it no type at all
   * @param first the index of the first use that is alike in all this, whose marker it shares
   */
  private record Use(
      String before, int at, String name, boolean compared, boolean nullTested, int first) {
    int start() {
      return at - before.length();
    }
  }

  private final List<Use> uses = new ArrayList<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final String tail;
  private final SqlWords words;
  private final SqlWords.Effect effect;
  private final boolean locks;
  private final boolean alters;

  /**
   * Reading a text costs more than all else that is done for a small statement, so it is done once.
   */
  public static NamedSql of(String text) {
    if (text.length() > LONGEST_KEPT) {
      return new NamedSql(text);
    }
    NamedSql known = KNOWN.get(text);
    if (known == null) {
      known = new NamedSql(text);
      if (KNOWN.size() >= MOST_KEPT) {
        KNOWN.clear();
      }
      KNOWN.put(text, known);
    }
    return known;
  }

  private NamedSql(String text) {
    String sql = text.stripTrailing();
    StringBuilder sent = new StringBuilder(sql);
    StringBuilder code = new StringBuilder();
    Map<String, Integer> firsts = new HashMap<>();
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
        code.append(mask(sql.charAt(i)).repeat(skipped - i));
        i = skipped;
      } else if (name != null && name.lookingAt()) {
        boolean compared =
            COMPARED.matcher(lastWords(code)).matches()
                && !OPERATED_ON.matcher(sql).region(name.end(), sql.length()).lookingAt();
        boolean nullTested = NULL_TESTED.matcher(sql).region(name.end(), sql.length()).lookingAt();
        int first =
            firsts.computeIfAbsent(name.group() + ' ' + compared + nullTested, key -> uses.size());
        uses.add(new Use(sent.substring(start, i), i, name.group(), compared, nullTested, first));
        names.add(name.group());
        code.append("?".repeat(name.end() - i));
        start = i = name.end();
      } else {
        code.append(sql.charAt(i++));
      }
    }
    String statement = code.toString().stripTrailing();
    int end = statement.endsWith(";") ? statement.length() - 1 : sql.length();
    tail = sent.substring(start, end);
    words = new SqlWords(code.substring(0, end));
    effect = words.effect();
    locks = words.locks();
    alters = words.altersTables();
  }

  public SqlWords.Effect effect() {
    return effect;
  }

  public boolean altersTables() {
    return alters;
  }

  /** That text, with the table {@code t} under another alias. */
  static NamedSql of(String text, String alias) {
    StringBuilder renamed = new StringBuilder(text);
    List<Integer> uses = alias.equals("t") ? List.of() : of(text).words.usesOfT();
    for (int i = uses.size() - 1; i >= 0; i--) {
      renamed.replace(uses.get(i), uses.get(i) + 1, alias);
    }
    return of(renamed.toString());
  }

  public boolean locks() {
    return locks;
  }

  /** Writes it with markers, taking each value from {@code values}, or else from {@code object}. */
  public void writeTo(SqlText sql, Map<String, ?> values, @Nullable Object object) {
    for (String name : values.keySet()) {
      if (!names.contains(name)) {
        throw new InvalidInputException(
            name.startsWith(":")
                ? "A value is bound to " + name + ". Give the name without its colon."
                : "A value is bound to :"
                    + name
                    + ", but the SQL has no such parameter. It has "
                    + names
                    + ".");
      }
    }
    @Nullable String[] markers = new String[uses.size()];
    // Where the text before each use starts in what is written.
    int[] written = new int[uses.size()];
    for (int i = 0; i < written.length; i++) {
      Use use = uses.get(i);
      written[i] = sql.length();
      sql.add(use.before);
      if (values.get(use.name) instanceof Collection<?> list
          && (list.size() > SHORT_LIST || (list.isEmpty() && !words.negates()))
          && writeWholeTest(sql, use, list, written)) {
        continue;
      }
      String marker = markers[use.first];
      if (marker == null) {
        marker = bind(sql, use, values, object);
        markers[use.first] = marker;
      }
      sql.add(marker);
    }
    sql.add(tail);
  }

  /**
   * Replaces the {@code operand in (} that was just written with the dialect's own test, which the
   * text's next parenthesis closes. It declines a list of several types, or in another place.
   */
  private boolean writeWholeTest(SqlText sql, Use use, Collection<?> list, int[] written) {
    SqlWords.Membership test = words.membership(use.at).orElse(null);
    Set<SqlType> types = new HashSet<>();
    List<@Nullable Object> stored = new ArrayList<>(list.size());
    String subject = ":" + use.name;
    for (Object element : list) {
      if (element == null) {
        stored.add(null);
      } else {
        ValueType type = typeOf(sql, use, element);
        types.add(type.sqlType());
        stored.add(type.store(element, subject));
      }
    }
    SqlType type = types.size() == 1 ? types.iterator().next() : null;
    if (test == null
        || (!list.isEmpty() && (type == null || type.array() || type.kind() == Kind.BLOB))) {
      return false;
    }
    int piece = uses.size() - 1;
    while (uses.get(piece).start() > test.start()) {
      piece--;
    }
    String cut = sql.cut(written[piece] + test.start() - uses.get(piece).start());
    String operand = "(" + cut.substring(0, cut.length() - (use.at - test.end())) + ")";
    // The operand stays even for an empty list, as its values are bound.
    String among =
        type == null ? operand + " IS NULL AND FALSE" : sql.in(subject, operand, type, stored);
    sql.add((test.negated() ? "(NOT (" : "((") + among + ")");
    return true;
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
    Property property = sql.environment().mappings().model(object.getClass()).property(use.name);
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
    if (ARRAY_ARGUMENT.matcher(use.before).find()
        || (list.isEmpty() && (words.negates() || !inList))) {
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
    ValueType stored = typeOf(sql, use, value);
    return marker(
        sql, use, stored.sqlType(), value instanceof Enum<?>, stored.store(value, ":" + use.name));
  }

  private static ValueType typeOf(SqlText sql, Use use, Object value) {
    return sql.typeOf(value, "The value of :" + use.name);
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
    return sql.environment().syntax().typed(marker, type);
  }

  /** What stands, for {@link SqlWords}, for each character of something opaque that starts so. */
  private static String mask(char first) {
    return switch (first) {
      case '"', '`' -> "\"";
      case '\'', '$' -> "'";
      case ':' -> ":";
      default -> " ";
    };
  }

  private static String lastWords(StringBuilder code) {
    int end = code.length();
    while (end > 0 && Character.isWhitespace(code.charAt(end - 1))) {
      end--;
    }
    return code.substring(Math.max(0, end - 40), end);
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

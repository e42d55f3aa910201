package dev.sluice.sql;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the words of plain SQL show.
 *
 * @param code the SQL at its own length, with blanks for comments, {@code '} for each character of
 *     a literal, {@code "} for each of a quoted name and {@code ?} for each of a parameter
 */
public record SqlWords(String code) {
  /** What a statement may do to the data. */
  public enum Effect {
    READS,
    /** It selects, but through a function that might write. */
    MAY_WRITE,
    WRITES
  }

  /**
   * The offsets of {@code operand [not] in (:list)}.
   *
   * @param start where the operand starts
   * @param end where it ends
   * @param negated whether it is {@code not in}
   */
  record Membership(int start, int end, boolean negated) {}

  private static final Pattern TOKEN =
      Pattern.compile("[\\p{L}\\p{N}_$.\"]+|[-+*/<>=~!@#%^&|]+|'+|\\?+|\\S");
  private static final Pattern QUERY = Pattern.compile("(?i)[\\s(]*(select|values|table|with)\\b");
  private static final Pattern CHANGE =
      Pattern.compile(
          "(?i)\\b(insert|delete|merge|into)\\b|(?<!\\bfor\\s{1,99}|\\bkey\\s{1,99})\\bupdate\\b");
  private static final Pattern LOCK =
      Pattern.compile("(?i)\\bfor\\s+(no\\s+)?(key\\s+)?(update|share)\\b");
  private static final Pattern CALL =
      Pattern.compile(
          "(?i)(?<![\\p{L}\\p{N}_$\"])(?<named>(?:as|with|recursive)\\s+|::\\s*)?(?:pg_catalog\\.)?(?<name>(?:\\.\\s*)?[\\p{L}_\"][\\p{L}\\p{N}_$\".]*+)\\s*\\(");
  private static final Pattern ALTERS =
      Pattern.compile("(?i)(?:^|;)\\s*(?:alter|drop|create\\s+unique)\\b");
  private static final Pattern NEGATION = Pattern.compile("(?i)\\bnot\\b(?!\\s+null)");
  private static final Pattern TABLE_T =
      Pattern.compile(
          "(?iU)(?<![\\w$.])t(?=\\s*\\.)|(?:(?:\\bfrom|\\bjoin|,)\\s+[\\w.\"]+|\\))\\s+(?:as\\s+)?t(?![\\w$])");
  private static final Pattern CLOSES = Pattern.compile("\\?+\\s*\\)");

  /** What binds more loosely than {@code in}, and so cannot be part of its operand. */
  private static final Set<String> BEFORE_OPERAND =
      Set.of(
          "( [ , = < > <= >= <> != where and or not on when then else case having qualify select by distinct returning"
              .split(" ", -1));

  /** Words that leave it unclear where an operand starts. */
  private static final Set<String> UNCLEAR =
      Set.of("; all top from is between like ilike in set as limit offset".split(" ", -1));

  Effect effect() {
    List<String> statements =
        Stream.of(code.split(";", -1)).filter(part -> !part.isBlank()).toList();
    if (statements.isEmpty()
        || CHANGE.matcher(code).find()
        || !statements.stream().allMatch(statement -> QUERY.matcher(statement).lookingAt())) {
      return Effect.WRITES;
    }
    for (Matcher call = CALL.matcher(code); call.find(); ) {
      if (call.group("named") == null && !BuiltIns.neverWrites(call.group("name"))) {
        // A script cannot be read through a cursor, as a select that may write is.
        return code.indexOf(';') < 0 ? Effect.MAY_WRITE : Effect.WRITES;
      }
    }
    return Effect.READS;
  }

  /** Whether it is one statement, which locks the rows that it reads. */
  boolean locks() {
    return code.indexOf(';') < 0 && LOCK.matcher(code).find();
  }

  /** The offset of each {@code t} that stands for a table, or declares that it does. */
  List<Integer> usesOfT() {
    return TABLE_T.matcher(code).results().map(use -> use.end() - 1).toList();
  }

  boolean altersTables() {
    return ALTERS.matcher(code).find();
  }

  boolean negates() {
    return NEGATION.matcher(code).find();
  }

  /** The test whose whole list is the parameter at that offset, if its operand is plain to see. */
  Optional<Membership> membership(int parameter) {
    List<MatchResult> tokens = TOKEN.matcher(code).region(0, parameter).results().toList();
    int in = tokens.size() - 2;
    if (in < 1
        || !word(tokens, in).equals("in")
        || !word(tokens, in + 1).equals("(")
        || !CLOSES.matcher(code).region(parameter, code.length()).lookingAt()) {
      return Optional.empty();
    }
    boolean negated = word(tokens, in - 1).equals("not");
    int end = negated ? in - 1 : in;
    int start = end;
    for (int depth = 0; start > 0; start--) {
      String word = word(tokens, start - 1);
      if (depth == 0 && UNCLEAR.contains(word)) {
        return Optional.empty();
      } else if (depth == 0 && BEFORE_OPERAND.contains(word)) {
        break;
      }
      depth += nesting(word);
    }
    // PostgreSQL's "distinct on (x) y" would read as one operand.
    boolean clear =
        start < end
            && !(start > 1
                && word(tokens, start - 2).equals("distinct")
                && word(tokens, start - 1).equals("on"));
    return clear
        ? Optional.of(new Membership(tokens.get(start).start(), tokens.get(end - 1).end(), negated))
        : Optional.empty();
  }

  /** How a word changes the depth, reading backwards. */
  private static int nesting(String word) {
    return switch (word) {
      case ")", "]", "end" -> 1;
      case "(", "[", "case" -> -1;
      default -> 0;
    };
  }

  private static String word(List<MatchResult> tokens, int index) {
    return tokens.get(index).group().toLowerCase(Locale.ROOT);
  }
}

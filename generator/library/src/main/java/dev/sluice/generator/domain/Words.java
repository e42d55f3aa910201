package dev.sluice.generator.domain;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Java names from any text. */
public final class Words {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{Nd}]+");
  private static final Pattern HUMP =
      Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");
  private static final int LONGEST_CLASS = 100;

  private Words() {}

  /** The table or column that convention gives to a Java name. */
  public static String snake(String name) {
    return HUMP.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT);
  }

  public static String property(String text) {
    List<String> words = words(text);
    return words.isEmpty()
        ? "value"
        : started(words.get(0) + words.stream().skip(1).map(Words::capital).collect(joining()));
  }

  /** It is ASCII, as it names a file, which not every system could spell otherwise. */
  public static String className(String text) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFD).replaceAll("\\p{M}", "").replace("ß", "ss");
    String name =
        words(plain).stream()
            .map(Words::capital)
            .flatMapToInt(String::codePoints)
            .mapToObj(c -> c < 128 ? Character.toString(c) : "U%04x".formatted(c))
            .collect(joining());
    return name.isEmpty()
        ? "Unnamed"
        : started(name.substring(0, Math.min(name.length(), LONGEST_CLASS)));
  }

  public static String constant(String text) {
    List<String> words = words(text);
    return words.isEmpty()
        ? "VALUE"
        : started(String.join("_", words).toUpperCase(Locale.ROOT).replaceAll("\\p{M}", ""));
  }

  public static String capital(String name) {
    int first = name.codePointAt(0);
    return Character.toString(Character.toUpperCase(first))
        + name.substring(Character.charCount(first));
  }

  private static List<String> words(String text) {
    return WORD.matcher(snake(text)).results().map(word -> word.group()).toList();
  }

  private static String started(String name) {
    return Character.isDigit(name.codePointAt(0)) ? "_" + name : name;
  }
}

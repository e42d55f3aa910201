package dev.sluice.generator.domain;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The singular and plural of the last word of a name in camel case. */
public final class English {
  private static final Pattern LAST_WORD = Pattern.compile("[A-Z]?[a-z]+$");
  private static final Set<String> UNCOUNTED =
      Set.of(
          "data",
          "metadata",
          "media",
          "news",
          "series",
          "species",
          "staff",
          "information",
          "equipment",
          "feedback",
          "analytics");
  private static final Map<String, String> IRREGULAR =
      Map.ofEntries(
          Map.entry("person", "people"),
          Map.entry("child", "children"),
          Map.entry("man", "men"),
          Map.entry("woman", "women"),
          Map.entry("movie", "movies"),
          Map.entry("cookie", "cookies"),
          Map.entry("cache", "caches"),
          Map.entry("alias", "aliases"),
          Map.entry("analysis", "analyses"),
          Map.entry("quiz", "quizzes"),
          Map.entry("shelf", "shelves"),
          Map.entry("leaf", "leaves"),
          Map.entry("life", "lives"),
          Map.entry("hero", "heroes"),
          Map.entry("menu", "menus"),
          Map.entry("sku", "skus"),
          Map.entry("criterion", "criteria"));

  private English() {}

  public static String singular(String name) {
    return onLastWord(name, English::one);
  }

  /** A name that is plural already stays so. */
  public static String plural(String name) {
    return onLastWord(name, word -> many(one(word)));
  }

  private static String one(String word) {
    for (Map.Entry<String, String> pair : IRREGULAR.entrySet()) {
      if (pair.getKey().equals(word) || pair.getValue().equals(word)) {
        return pair.getKey();
      }
    }
    if (word.matches(".{2,}ies")) {
      return word.replaceFirst("ies$", "y");
    } else if (word.matches(".*(ss|x|zz|ch|sh|[^aeo]us)es")) {
      return word.replaceFirst("es$", "");
    }
    return word.matches(".+[^siu]s") ? word.replaceFirst("s$", "") : word;
  }

  private static String many(String word) {
    return IRREGULAR.getOrDefault(
        word,
        word.matches(".*[^aeiou]y")
            ? word.replaceFirst("y$", "ies")
            : word + (word.matches(".*(s|x|z|ch|sh)") ? "es" : "s"));
  }

  private static String onLastWord(String name, UnaryOperator<String> change) {
    Matcher last = LAST_WORD.matcher(name);
    if (!last.find() || UNCOUNTED.contains(last.group().toLowerCase(Locale.ROOT))) {
      return name;
    }
    String changed = change.apply(last.group().toLowerCase(Locale.ROOT));
    return name.substring(0, last.start())
        + (Character.isUpperCase(last.group().charAt(0)) ? Words.capital(changed) : changed);
  }
}

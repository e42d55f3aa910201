package dev.sluice.generator.output;

import com.palantir.javapoet.CodeBlock;
import org.jspecify.annotations.Nullable;

/** Text from a database or a model, as Javadoc that stays text. */
final class Prose {
  private static final int WIDTH = 90;

  private Prose() {}

  /** A paragraph, or nothing for null. */
  static CodeBlock javadoc(@Nullable String text) {
    return tag("", text);
  }

  /** A block tag with its text, or nothing if there is no text. */
  static CodeBlock tag(String tag, @Nullable String text) {
    if (text == null || text.isBlank()) {
      return CodeBlock.of("");
    }
    StringBuilder lines = new StringBuilder(tag);
    int start = 0;
    for (String word : escape(text).split(" ", -1)) {
      if (lines.length() - start + word.length() > WIDTH && lines.length() > start) {
        start = lines.append('\n').length();
        lines.append(tag.isEmpty() ? "" : "    ");
      } else if (!lines.isEmpty()) {
        lines.append(' ');
      }
      lines.append(word);
    }
    return CodeBlock.of("$L\n", lines);
  }

  /** Text on one line, as XML or HTML content. */
  static String markup(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Z}]+", " ")
        .strip()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  /** Java reads a Unicode escape even in a comment. */
  private static String escape(String text) {
    return markup(text).replace("@", "&#64;").replace("\\", "&#92;").replace("*/", "*&#47;");
  }
}

package dev.sluice.generator.output;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts each component of a long record on a line of its own, which JavaPoet has no way to ask for.
 */
final class RecordHeaders {
  private static final Pattern START = Pattern.compile("(?m)^( *)(?:\\w+ )*record [^ (]+\\(");
  private static final Pattern TOKEN = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|\\s+|.");
  private static final int WIDTH = 100;

  private RecordHeaders() {}

  static String spread(String source) {
    StringBuilder out = new StringBuilder();
    Matcher start = START.matcher(source);
    int done = 0;
    while (start.find(done)) {
      out.append(source, done, start.end());
      List<String> components = new ArrayList<>();
      done = split(source, start.end(), components);
      String oneLine = String.join(", ", components);
      String indent = "\n    " + start.group(1);
      out.append(
          start.group().length() + oneLine.length() + ") {".length() <= WIDTH
              ? oneLine
              : indent + String.join("," + indent, components));
    }
    return out.append(source, done, source.length()).toString();
  }

  /** Collects the components that start at an offset, and gives that of the closing parenthesis. */
  private static int split(String source, int from, List<String> components) {
    Matcher tokens = TOKEN.matcher(source).region(from, source.length());
    StringBuilder component = new StringBuilder();
    int depth = 0;
    while (tokens.find() && !(depth == 0 && tokens.group().equals(")"))) {
      String token = tokens.group();
      depth += "(<".contains(token) ? 1 : ")>".contains(token) ? -1 : 0;
      if (depth == 0 && token.equals(",")) {
        components.add(component.toString().strip());
        component.setLength(0);
      } else {
        component.append(token.isBlank() ? " " : token);
      }
    }
    components.add(component.toString().strip());
    return tokens.start();
  }
}

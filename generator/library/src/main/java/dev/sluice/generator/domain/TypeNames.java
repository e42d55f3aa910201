package dev.sluice.generator.domain;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.lang.model.SourceVersion;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads the Java types that settings and model files spell out. */
public final class TypeNames {
  private static final Pattern GENERIC = Pattern.compile("([^<]+)<(.+)>");
  private static final Map<String, Class<?>> FAMILIAR =
      Map.of(
          "List",
          List.class,
          "Set",
          Set.class,
          "Map",
          Map.class,
          "Optional",
          Optional.class,
          "Mono",
          Mono.class,
          "Flux",
          Flux.class,
          "Serializable",
          Serializable.class,
          "IOException",
          IOException.class);

  private TypeNames() {}

  /**
   * The type, unless the text is none. A simple name is looked for among {@code own}, Sluice's
   * types and Java's, and is otherwise taken to be in the package.
   */
  public static Optional<TypeName> parse(
      String spelled, String packageName, Map<String, ClassName> own) {
    String text = spelled.strip();
    Matcher generic = GENERIC.matcher(text);
    if (text.endsWith("[]")) {
      return parse(text.substring(0, text.length() - 2), packageName, own).map(ArrayTypeName::of);
    } else if (generic.matches()) {
      List<String> parts = split(generic.group(2));
      TypeName[] arguments =
          parts.stream()
              .flatMap(part -> parse(part, packageName, own).stream())
              .map(TypeName::box)
              .toArray(TypeName[]::new);
      return parse(generic.group(1), packageName, own)
          .filter(
              raw ->
                  raw instanceof ClassName
                      && arguments.length == parts.size()
                      && arguments.length > 0)
          .map(raw -> ParameterizedTypeName.get((ClassName) raw, arguments));
    } else if (own.containsKey(text)) {
      return Optional.of(own.get(text));
    }
    return ValueForm.builtIn(text)
        .map(form -> SourceVersion.isKeyword(text) ? form.type().unbox() : form.type())
        .or(() -> className(text, packageName));
  }

  /** The class of that name. Its package ends before the first part that starts with a capital. */
  public static Optional<ClassName> className(String text, String packageName) {
    if (!Scope.isQualifiedName(text)) {
      return Optional.empty();
    } else if (FAMILIAR.containsKey(text)) {
      return Optional.of(ClassName.get(FAMILIAR.get(text)));
    }
    List<String> parts = List.of(text.split("\\.", -1));
    int first =
        IntStream.range(0, parts.size())
            .filter(i -> Character.isUpperCase(parts.get(i).charAt(0)))
            .findFirst()
            .orElse(parts.size() - 1);
    String within =
        first > 0
            ? String.join(".", parts.subList(0, first))
            : isInJavaLang(text) ? "java.lang" : packageName;
    return Optional.of(
        ClassName.get(
            within, parts.get(first), parts.stream().skip(first + 1L).toArray(String[]::new)));
  }

  public static boolean isInJavaLang(String simpleName) {
    Class<?> found = Class.forName(Object.class.getModule(), "java.lang." + simpleName);
    return found != null && java.lang.reflect.Modifier.isPublic(found.getModifiers());
  }

  /** The items of a list that commas or spaces divide, outside any angle brackets. */
  public static List<String> split(String text) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ',';
      depth += c == '<' ? 1 : c == '>' ? -1 : 0;
      if (i == text.length() || (depth == 0 && (c == ',' || Character.isWhitespace(c)))) {
        items.add(text.substring(start, i));
        start = i + 1;
      }
    }
    return items.stream().filter(item -> !item.isEmpty()).toList();
  }
}

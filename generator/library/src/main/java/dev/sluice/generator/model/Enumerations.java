package dev.sluice.generator.model;

import com.palantir.javapoet.ClassName;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.ValueForm;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an {@code Enumeration} with its options. */
final class Enumerations {
  private static final Map<Kind, Integer> BITS =
      Map.of(Kind.SMALLINT, Short.SIZE, Kind.INTEGER, Integer.SIZE, Kind.BIGINT, Long.SIZE);

  private Enumerations() {}

  static Optional<Enumeration> read(Node node, Types types) {
    ClassName type = types.declare(node, node.name());
    String spelled = node.text("type", "String");
    if (!spelled.matches("String|Character|char|[Ss]hort|Integer|int|[Ll]ong")) {
      node.fault(
          "type",
          "has codes of type " + spelled + ". Use String, Character, Short, Integer or Long.");
      spelled = "String";
    }
    ValueForm code = ValueForm.builtIn(spelled).orElseThrow();
    int size = spelled.matches("Character|char") ? 1 : node.number("size");
    if (node.children(Tag.OPTION).isEmpty()) {
      node.fault("has no Option. Add one.");
    }
    Scope constants = Scope.exact();
    Scope codes = Scope.exact();
    List<Enumeration.Option> options = new ArrayList<>();
    for (Node option : node.children(Tag.OPTION)) {
      String text = code(option, code.kind(), size);
      if (!codes.add(text)) {
        option.fault("has the code of another option. Change it.");
      }
      // The first display names the constant, so that a translation breaks no code.
      Node.Value display = option.values.get("display");
      options.add(
          new Enumeration.Option(
              constants.claim(Words.constant(display == null ? text : display.first())),
              text,
              option.text("display"),
              option.comment()));
    }
    return Optional.of(new Enumeration(type, code, size, options, node.comment()))
        .filter(each -> Scope.isClassName(node.name()));
  }

  private static String code(Node option, Kind kind, int size) {
    String text = option.name();
    Integer bits = BITS.get(kind);
    if (bits != null && !(text.matches("[-+]?\\d+") && new BigInteger(text).bitLength() < bits)) {
      option.fault(
          "has a code that is no whole number of "
              + bits
              + " bits. Change it, or the enumeration's type.");
    } else if (bits != null) {
      text = new BigInteger(text).toString();
    }
    if (size > 0 && (bits == null ? text : text.replace("-", "")).length() > size) {
      option.fault(
          "has a code that is longer than the size, " + size + ". Shorten it, or raise the size.");
    }
    return text;
  }
}

package dev.sluice.spring.repository;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.support.ExampleMatcherAccessor;
import org.springframework.util.Assert;
import org.springframework.util.ObjectUtils;

/** Sluice's conditions for the keywords of a method's name, and for an example. */
final class Conditions {
  private static final Set<Part.Type> OF_TEXT =
      EnumSet.of(
          Part.Type.LIKE,
          Part.Type.NOT_LIKE,
          Part.Type.STARTING_WITH,
          Part.Type.ENDING_WITH,
          Part.Type.CONTAINING,
          Part.Type.NOT_CONTAINING);
  private static final Pattern ESCAPED = Pattern.compile("(?s)\\\\(.)|!");

  private Conditions() {}

  /** Checks one part of a name, and gives what makes its condition from the next arguments. */
  static <T> Function<Iterator<?>, Condition<T>> of(Part part, Model<T> model) {
    String path = part.getProperty().toDotPath();
    Part.Type keyword = part.getType();
    if (keyword == Part.Type.IS_NULL || keyword == Part.Type.IS_NOT_NULL) {
      Condition<T> absent =
          model.propertiesUnder(path).stream()
              .map(each -> Field.<T>named(each.name()).isNull())
              .reduce(Condition::and)
              .orElseThrow();
      return arguments -> keyword == Part.Type.IS_NULL ? absent : absent.not();
    }
    Property property = model.property(path);
    Field<T, Object> field = Field.named(property.name());
    if (!isText(property)
        && (OF_TEXT.contains(keyword) || part.shouldIgnoreCase() == Part.IgnoreCaseType.ALWAYS)) {
      throw new IllegalArgumentException(
          property + " is not text, so it cannot be matched as text or in any case.");
    }
    boolean anyCase =
        part.shouldIgnoreCase() != Part.IgnoreCaseType.NEVER
            && property.valueType().javaType() == String.class;
    return switch (keyword) {
      case SIMPLE_PROPERTY -> arguments -> equal(field, arguments.next(), anyCase);
      case NEGATING_SIMPLE_PROPERTY ->
          arguments -> equal(field, present(arguments.next(), field), anyCase).not();
      case TRUE -> arguments -> field.eq(true);
      case FALSE -> arguments -> field.eq(false);
      case BETWEEN -> arguments -> field.between(arguments.next(), arguments.next());
      case AFTER, GREATER_THAN -> arguments -> field.gt(arguments.next());
      case GREATER_THAN_EQUAL -> arguments -> field.ge(arguments.next());
      case BEFORE, LESS_THAN -> arguments -> field.lt(arguments.next());
      case LESS_THAN_EQUAL -> arguments -> field.le(arguments.next());
      case IN -> arguments -> among(field, arguments.next(), anyCase);
      case NOT_IN -> arguments -> among(field, arguments.next(), anyCase).not();
      case LIKE -> arguments -> like(field, pattern(arguments.next()), anyCase);
      case NOT_LIKE -> arguments -> like(field, pattern(arguments.next()), anyCase).not();
      case STARTING_WITH -> arguments -> like(field, literal(arguments.next()) + "%", anyCase);
      case ENDING_WITH -> arguments -> like(field, "%" + literal(arguments.next()), anyCase);
      case CONTAINING -> arguments -> like(field, "%" + literal(arguments.next()) + "%", anyCase);
      case NOT_CONTAINING ->
          arguments -> like(field, "%" + literal(arguments.next()) + "%", anyCase).not();
      default ->
          throw new IllegalArgumentException(
              "The keyword " + keyword + " has no meaning here. Give the method its SQL.");
    };
  }

  /** The rows that are like the example, in the properties that it has values for. */
  static <T> Condition<T> like(Example<? extends T> example, Model<T> model) {
    ExampleMatcher matcher = example.getMatcher();
    ExampleMatcherAccessor rules = new ExampleMatcherAccessor(matcher);
    List<Condition<T>> all = new ArrayList<>();
    for (Property property : model.properties()) {
      String path = property.name();
      if (property.type().array()
          || property.isBinary()
          || matcher.getIgnoredPaths().stream()
              .anyMatch(ignored -> (path + ".").startsWith(ignored + "."))) {
        continue;
      }
      Object value =
          rules
              .getValueTransformerForPath(path)
              .apply(Optional.ofNullable(property.valueIn(example.getProbe())))
              .orElse(null);
      if (value != null) {
        Field<T, Object> field = Field.named(path);
        Condition<T> match =
            value instanceof String && isText(property)
                ? matching(
                    field,
                    value,
                    rules.getStringMatcherForPath(path),
                    rules.isIgnoreCaseForPath(path))
                : field.eq(value);
        all.add(
            matcher.getNullHandler() == ExampleMatcher.NullHandler.INCLUDE
                ? match.or(field.isNull())
                : match);
      }
    }
    return all.stream()
        .reduce((one, other) -> matcher.isAllMatching() ? one.and(other) : one.or(other))
        .orElse(Condition.everyRow());
  }

  private static <T> Condition<T> matching(
      Field<T, Object> field, Object text, ExampleMatcher.StringMatcher how, boolean anyCase) {
    return switch (how) {
      case DEFAULT, EXACT -> equal(field, text, anyCase);
      case STARTING -> like(field, literal(text) + "%", anyCase);
      case ENDING -> like(field, "%" + literal(text), anyCase);
      case CONTAINING -> like(field, "%" + literal(text) + "%", anyCase);
      case REGEX ->
          throw new IllegalStateException(
              "An example cannot match " + field + " by a regular expression.");
    };
  }

  private static boolean isText(Property property) {
    return property.type().kind() == Kind.TEXT && !property.type().array();
  }

  private static <T> Condition<T> equal(
      Field<T, Object> field, @Nullable Object value, boolean anyCase) {
    return value == null
        ? field.isNull()
        : anyCase ? field.eqIgnoreCase(value.toString()) : field.eq(value);
  }

  private static <T> Condition<T> among(Field<T, Object> field, Object given, boolean anyCase) {
    Assert.notNull(given, () -> "The values for " + field + " must not be null.");
    Collection<?> all =
        given instanceof Collection<?> collection
            ? collection
            : Arrays.asList(ObjectUtils.toObjectArray(given));
    List<?> values = all.stream().map(value -> present(value, field)).toList();
    return anyCase && !values.isEmpty()
        ? values.stream()
            .map(value -> equal(field, value, true))
            .reduce(Condition::or)
            .orElseThrow()
        : field.in(values);
  }

  /** Passing over a null would make a negation, and so a delete, reach more rows. */
  private static Object present(@Nullable Object value, Field<?, ?> field) {
    Assert.notNull(value, () -> "A value for " + field + " must not be null.");
    return value;
  }

  private static <T> Condition<T> like(Field<T, Object> field, String pattern, boolean anyCase) {
    return new Term.Whole<>(new Term.Like(Term.of(field), pattern, anyCase));
  }

  /**
   * Sluice's patterns escape with an exclamation mark, where the databases' own use a backslash.
   */
  private static String pattern(Object given) {
    return ESCAPED
        .matcher(text(given))
        .replaceAll(
            found ->
                Matcher.quoteReplacement(literal(found.group(1) == null ? "!" : found.group(1))));
  }

  private static String literal(Object given) {
    return text(given).replaceAll("[!%_]", "!$0");
  }

  private static String text(Object given) {
    Assert.notNull(given, "The text to match must not be null.");
    return given.toString();
  }
}

package dev.sluice.spring.repository;

import dev.sluice.mapping.Mappings;
import dev.sluice.read.PlainSql;
import dev.sluice.read.Results;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.data.expression.ReactiveValueEvaluationContextProvider;
import org.springframework.data.expression.ValueEvaluationContext;
import org.springframework.data.expression.ValueEvaluationContextProvider;
import org.springframework.data.expression.ValueExpression;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.data.repository.query.ValueExpressionQueryRewriter;
import org.springframework.data.spel.ExpressionDependencies;
import org.springframework.util.Assert;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A query method that has its SQL, with Spring Data's kinds of parameter. */
final class DeclaredQuery implements RepositoryQuery {
  /** What holds no parameter, or else one by name or by number. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\b[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"|`[^`]*+`|--[^\\n]*+|/\\*.*?\\*/|::|(?<!\\w)\\$(?<tag>[\\p{L}_]\\w*|)\\$.*?\\$\\k<tag>\\$"
              + "|(?<!\\w):(?<name>[\\p{L}_][\\p{L}\\p{N}_]*)|(?<!\\w)\\$(?<number>\\d+)");

  private static final Pattern ALL_COLUMNS =
      Pattern.compile("(?is)\\s*select\\s+(distinct\\s+)?(\\w+\\.)?\\*\\s+from\\b.*");

  private final Signature signature;
  private final Entity<?, ?> entity;
  private final ProjectionFactory projections;
  private final PlainSql sql;
  private final boolean selectsAllColumns;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<String, ValueExpression> expressions;
  private final ValueEvaluationContextProvider contexts;

  DeclaredQuery(
      Signature signature,
      String text,
      Entity<?, ?> entity,
      ProjectionFactory projections,
      ValueExpressionDelegate delegate) {
    this.signature = signature;
    this.entity = entity;
    this.projections = projections;
    if (signature.locks()
        || signature.getParameters().hasLimitParameter()
        || signature.getParameters().hasScrollPositionParameter()
        || signature.shape == Signature.Shape.PAGE
        || signature.shape == Signature.Shape.SLICE) {
      throw new IllegalArgumentException(
          "Its SQL is sent as it is, so a lock, a Limit, a page or a window must be written there.");
    } else if (signature.isModifyingQuery()) {
      signature.requireCount();
    }
    ValueExpressionQueryRewriter.ParsedQuery parsed =
        ValueExpressionQueryRewriter.of(
                delegate,
                (index, expression) -> "expression__" + index,
                (prefix, name) -> ":" + name)
            .parse(text);
    this.expressions = parsed.getParameterMap();
    this.contexts = delegate.createValueContextProvider(signature.getParameters());
    this.sql = entity.database.sql(TOKEN.matcher(parsed.getQueryString()).replaceAll(this::named));
    this.selectsAllColumns = ALL_COLUMNS.matcher(text).matches();
  }

  @Override
  public QueryMethod getQueryMethod() {
    return signature;
  }

  @Override
  public Object execute(@Nullable Object[] arguments) {
    return signature.call(
        arguments,
        values ->
            expressions.isEmpty()
                ? run(sql, values)
                : evaluated(values).flatMapMany(bound -> run(bound, values)));
  }

  private Publisher<?> run(PlainSql statement, @Nullable Object[] values) {
    PlainSql bound = statement;
    for (Map.Entry<String, Integer> each : positions.entrySet()) {
      Object value = values[each.getValue()];
      bound =
          bound.bind(
              each.getKey(), value instanceof Optional<?> optional ? optional.orElse(null) : value);
    }
    if (signature.isModifyingQuery() || signature.isVoid()) {
      return signature.count(bound.execute());
    }
    return read(
        bound,
        signature.resultType(new ParametersParameterAccessor(signature.getParameters(), values)),
        entity);
  }

  private <T> Flux<?> read(PlainSql bound, Class<?> type, Entity<T, ?> own) {
    Mappings mappings = own.database.mappings();
    if (mappings.valueType(type).isPresent()) {
      return take(bound.as(type));
    } else if (type.isAssignableFrom(own.getJavaType())) {
      return own.callbacks.afterRead(
          selectsAllColumns
              ? take(bound.as(own.getJavaType()))
              : ColumnsByName.objects(take(bound.asMaps()), own.model, own.model));
    }
    return type.isInterface()
        ? take(bound.asMaps())
            .map(
                row ->
                    projections.createProjection(
                        type,
                        ColumnsByName.properties(
                            row, own.model, projections.getProjectionInformation(type))))
        : ColumnsByName.objects(take(bound.asMaps()), mappings.model(type), own.model);
  }

  private <R> Flux<R> take(Results<R> results) {
    return signature.shape == Signature.Shape.ONE ? results.one().flux() : results.all();
  }

  private Mono<PlainSql> evaluated(@Nullable Object[] values) {
    var needs =
        ExpressionDependencies.merged(
            expressions.values().stream().map(ValueExpression::getExpressionDependencies).toList());
    Mono<ValueEvaluationContext> context =
        contexts instanceof ReactiveValueEvaluationContextProvider reactive
            ? reactive.getEvaluationContextLater(values, needs)
            : Mono.just(contexts.getEvaluationContext(values, needs));
    return context.map(
        known -> {
          PlainSql bound = sql;
          for (Map.Entry<String, ValueExpression> each : expressions.entrySet()) {
            bound = bound.bind(each.getKey(), each.getValue().evaluate(known));
          }
          return bound;
        });
  }

  /** Notes which argument a parameter stands for, and gives it a name if it has only a number. */
  private String named(MatchResult token) {
    String name = token.group(2);
    String number = token.group(3);
    List<? extends Parameter> bindable = signature.getParameters().getBindableParameters().toList();
    if (number != null) {
      int index = Integer.parseInt(number) - 1;
      Assert.isTrue(
          index >= 0 && index < bindable.size(),
          () -> "Its SQL has $" + number + ", but it has no such argument.");
      positions.put("argument__" + number, bindable.get(index).getIndex());
      return ":argument__" + number;
    } else if (name != null && !expressions.containsKey(name)) {
      positions.put(
          name,
          bindable.stream()
              .filter(each -> each.getName().filter(name::equals).isPresent())
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "Its SQL has :"
                              + name
                              + ", but no argument has that name. Name one with @Param, or compile with -parameters."))
              .getIndex());
    }
    return Matcher.quoteReplacement(token.group());
  }
}

package dev.sluice.mapping;

import dev.sluice.mapping.internal.Member;
import dev.sluice.mapping.internal.Members;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/** What a {@link Mapping} can say about one property. Each method mirrors an annotation. */
public final class PropertyOptions {
  String column;
  int length;
  int precision;
  int scale;
  boolean required;
  boolean id;
  boolean unique;
  boolean ignored;
  boolean json;
  Property.Role role = Property.Role.PLAIN;
  @Nullable String expression;
  @Nullable String defaultValue;
  @Nullable String defaultSql;
  @Nullable String comment;
  @Nullable String formerName;
  @Nullable String prefix;
  @Nullable String nativeEnum;
  @Nullable Converter<?, ?> converter;
  @Nullable RelationOptions relation;

  PropertyOptions(Member member) {
    column = Declaration.snakeCase(member.name());
    ignored = member.isTransient();
    member.annotations().forEach(this::apply);
  }

  /** Names the column. */
  public PropertyOptions column(String name) {
    column = name;
    return this;
  }

  /** Limits a text column to this many characters. */
  public PropertyOptions length(int characters) {
    length = characters;
    return this;
  }

  /** Gives a decimal column its digits in all, and those after the point. */
  public PropertyOptions precision(int precision, int scale) {
    this.precision = precision;
    this.scale = scale;
    return this;
  }

  /** Makes the column {@code NOT NULL}. */
  public PropertyOptions required() {
    required = true;
    return this;
  }

  /** As {@link Column#defaultValue}. */
  public PropertyOptions defaultValue(String text) {
    defaultValue = text;
    return this;
  }

  /** As {@link Column#defaultSql}. */
  public PropertyOptions defaultSql(String sql) {
    defaultSql = sql;
    return this;
  }

  /** As {@link Column#comment}. */
  public PropertyOptions comment(String text) {
    comment = text;
    return this;
  }

  /** As {@link Column#formerly}. */
  public PropertyOptions formerly(String name) {
    formerName = name;
    return this;
  }

  /** As {@link Transient}. */
  public PropertyOptions ignore() {
    ignored = true;
    return this;
  }

  /** As {@link Version}. */
  public PropertyOptions version() {
    role = Property.Role.VERSION;
    return this;
  }

  /** As {@link Created}. */
  public PropertyOptions created() {
    role = Property.Role.CREATED;
    return this;
  }

  /** As {@link Updated}. */
  public PropertyOptions updated() {
    role = Property.Role.UPDATED;
    return this;
  }

  /** As {@link Computed}; the expression may be empty. */
  public PropertyOptions computed(String expression) {
    role = Property.Role.COMPUTED;
    this.expression = expression.isEmpty() ? null : expression;
    return this;
  }

  /** As {@link Embedded}, with that prefix. */
  public PropertyOptions embedded(String prefix) {
    this.prefix = prefix;
    return this;
  }

  /** As {@link Json}. */
  public PropertyOptions json() {
    json = true;
    return this;
  }

  /** As {@link NativeEnum}; the name may be empty. */
  public PropertyOptions nativeEnum(String typeName) {
    nativeEnum = typeName;
    return this;
  }

  /** As {@link Convert}. */
  public PropertyOptions converter(Converter<?, ?> converter) {
    this.converter = converter;
    return this;
  }

  /** As {@link HasMany}. */
  public RelationOptions hasMany() {
    return relate(Relation.Type.HAS_MANY);
  }

  /** As {@link HasOne}. */
  public RelationOptions hasOne() {
    return relate(Relation.Type.HAS_ONE);
  }

  /** As {@link BelongsTo}. */
  public RelationOptions belongsTo() {
    return relate(Relation.Type.BELONGS_TO);
  }

  /** As {@link ManyToMany}. */
  public RelationOptions manyToMany() {
    return relate(Relation.Type.MANY_TO_MANY);
  }

  private RelationOptions relate(Relation.Type type) {
    relation = new RelationOptions(type);
    return relation;
  }

  private void apply(Annotation annotation) {
    relation = relation != null ? relation : RelationOptions.of(annotation);
    if (annotation instanceof Column named) {
      column(named.value().isEmpty() ? column : named.value());
      length(named.length()).precision(named.precision(), named.scale());
      required = named.required();
      defaultValue = named.defaultValue().length == 0 ? null : named.defaultValue()[0];
      defaultSql = Declaration.given(named.defaultSql());
      comment = Declaration.given(named.comment());
      formerName = Declaration.given(named.formerly());
    } else if (annotation instanceof Computed computed) {
      computed(computed.value());
    } else if (annotation instanceof Embedded embedded) {
      embedded(embedded.prefix());
    } else if (annotation instanceof NativeEnum type) {
      nativeEnum(type.value());
    } else if (annotation instanceof Convert convert) {
      converter(
          convert.value().cast(Members.call(Members.constructor(convert.value()), new Object[0])));
    } else if (annotation instanceof Version) {
      version();
    } else if (annotation instanceof Created) {
      created();
    } else if (annotation instanceof Updated) {
      updated();
    }
    id |= annotation instanceof Id;
    unique |= annotation instanceof Unique;
    ignored |= annotation instanceof Transient;
    json |= annotation instanceof Json;
  }
}

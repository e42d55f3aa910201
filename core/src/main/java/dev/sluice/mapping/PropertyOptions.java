package dev.sluice.mapping;

import dev.sluice.mapping.internal.model.DeclaredMember;
import dev.sluice.mapping.internal.model.DeclaredRelation;

/** What a {@link Mapping} can say about one property. Each method mirrors an annotation. */
public final class PropertyOptions {
  private final DeclaredMember declared;

  PropertyOptions(DeclaredMember declared) {
    this.declared = declared;
  }

  /** Names the column. */
  public PropertyOptions column(String name) {
    declared.column = name;
    return this;
  }

  /** Limits a text column to this many characters. */
  public PropertyOptions length(int characters) {
    declared.length = characters;
    return this;
  }

  /** Gives a decimal column its digits in all, and those after the point. */
  public PropertyOptions precision(int precision, int scale) {
    declared.precision = precision;
    declared.scale = scale;
    return this;
  }

  /** Makes the column {@code NOT NULL}. */
  public PropertyOptions required() {
    declared.required = true;
    return this;
  }

  /** As {@link Column#defaultValue}. */
  public PropertyOptions defaultValue(String text) {
    declared.defaultValue = text;
    return this;
  }

  /** As {@link Column#defaultSql}. */
  public PropertyOptions defaultSql(String sql) {
    declared.defaultSql = sql;
    return this;
  }

  /** As {@link Column#defaultWhenNull}. */
  public PropertyOptions defaultWhenNull() {
    declared.defaultWhenNull = true;
    return this;
  }

  /**
   * As {@link Id}. A whole key that is a primitive integer gets an identity in a table that Sluice
   * makes, and a record that no column can hold is embedded without a prefix.
   */
  public PropertyOptions key() {
    declared.markedKey = true;
    return this;
  }

  /** As {@link Id#generated}, for a part of the key. */
  public PropertyOptions generated() {
    declared.generated = true;
    return this;
  }

  /** As {@link Column#comment}. */
  public PropertyOptions comment(String text) {
    declared.comment = text;
    return this;
  }

  /** As {@link Column#formerly}. */
  public PropertyOptions formerly(String name) {
    declared.formerName = name;
    return this;
  }

  /** As {@link Transient}. */
  public PropertyOptions ignore() {
    declared.ignored = true;
    return this;
  }

  /** As {@link Version}. */
  public PropertyOptions version() {
    declared.role = Property.Role.VERSION;
    return this;
  }

  /** As {@link Created}. */
  public PropertyOptions created() {
    declared.role = Property.Role.CREATED;
    return this;
  }

  /** As {@link Updated}. */
  public PropertyOptions updated() {
    declared.role = Property.Role.UPDATED;
    return this;
  }

  /** As {@link CreatedBy}. */
  public PropertyOptions createdBy() {
    declared.author = true;
    return created();
  }

  /** As {@link UpdatedBy}. */
  public PropertyOptions updatedBy() {
    declared.author = true;
    return updated();
  }

  /** As {@link Computed}; the expression may be empty. */
  public PropertyOptions computed(String expression) {
    declared.role = Property.Role.COMPUTED;
    declared.expression = expression.isEmpty() ? null : expression;
    return this;
  }

  /** As {@link Embedded}, with that prefix. */
  public PropertyOptions embedded(String prefix) {
    declared.prefix = prefix;
    return this;
  }

  /** Makes an embedded value whose columns are all null a value of nulls, instead of null. */
  public PropertyOptions neverAbsent() {
    declared.neverAbsent = true;
    return this;
  }

  /** As {@link Json}. */
  public PropertyOptions json() {
    declared.json = true;
    return this;
  }

  /** As {@link NativeEnum}; the name may be empty. */
  public PropertyOptions nativeEnum(String typeName) {
    declared.nativeEnum = typeName;
    return this;
  }

  /** As {@link Convert}. */
  public PropertyOptions converter(Converter<?, ?> converter) {
    declared.converter = converter;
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
    declared.relation = new DeclaredRelation(type);
    return new RelationOptions(declared.relation);
  }
}

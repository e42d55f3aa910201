package dev.sluice.mapping.internal.model;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.AnnotationReader;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.Convert;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Created;
import dev.sluice.mapping.CreatedBy;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.mapping.Transient;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Updated;
import dev.sluice.mapping.UpdatedBy;
import dev.sluice.mapping.ValueType;
import dev.sluice.mapping.Version;
import dev.sluice.mapping.internal.Internals;
import dev.sluice.mapping.internal.members.Creator;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.values.ValueTypes;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What has been said about one member: by convention, then annotations, then code. */
public final class DeclaredMember {
  public Member member;

  /** Its name, after those of the embedded values that it lies in. */
  public final String path;

  public String column;
  public int length;
  public int precision;
  public int scale;
  public boolean required;
  public boolean defaultWhenNull;
  public boolean generated;
  public boolean ignored;
  public boolean json;
  public boolean author;
  public Property.Role role = Property.Role.PLAIN;
  public @Nullable String expression;
  public @Nullable String defaultValue;
  public @Nullable String defaultSql;
  public @Nullable String comment;
  public @Nullable String formerName;
  public @Nullable String prefix;
  public @Nullable String nativeEnum;
  public @Nullable Converter<?, ?> converter;
  public @Nullable DeclaredRelation relation;
  public boolean markedKey;
  public boolean neverAbsent;

  /** The annotations of other libraries that no reader knew. */
  final List<Annotation> unread = new ArrayList<>();

  boolean id;
  boolean unique;
  private @Nullable Convert convert;

  DeclaredMember(Member member, String path, List<AnnotationReader> readers) {
    this.member = member;
    this.path = path;
    this.column = Declaration.snakeCase(member.name());
    PropertyOptions options = Internals.ACCESS.optionsOf(this);
    for (Annotation mark : member.annotations()) {
      if (!isOwn(mark) && readers.stream().noneMatch(reader -> reader.read(mark, options))) {
        unread.add(mark);
      }
    }
    // What Sluice is told to store or load stays so, although another library passes over it.
    this.ignored =
        member.isTransient()
            || (ignored && member.annotations().stream().noneMatch(DeclaredMember::isOwn));
    member.annotations().forEach(this::apply);
  }

  boolean has(Class<? extends Annotation> own) {
    return member.annotations().stream().anyMatch(own::isInstance);
  }

  private static boolean isOwn(Annotation mark) {
    return mark.annotationType().getPackageName().equals(Id.class.getPackageName());
  }

  /** How it is stored, or a {@link MappingException} that completes "the property ...". */
  public ValueType valueType(ValueTypes types) {
    Converter<?, ?> own =
        converter != null || convert == null
            ? converter
            : convert.value().cast(Creator.withoutArguments(convert.value()));
    return types.of(member, own, json, nativeEnum);
  }

  /** Draws what follows once everybody has had their say. */
  void settle(ValueTypes types) {
    settleOptional(types);
    id |= markedKey;
    if (markedKey
        && prefix == null
        && member.type().isRecord()
        && !isConverted()
        && !types.converts(member.type())) {
      prefix = "";
    }
  }

  /** Shows an {@code Optional} again if it is that, and not its content, which is converted. */
  private void settleOptional(ValueTypes types) {
    Member whole = member.whole();
    boolean byType =
        convert == null && relation == null && prefix == null && types.converts(Optional.class);
    if (whole != null
        && (converter != null ? converter.type() == Optional.class : json || byType)) {
      member = whole;
    }
  }

  /** Whether more than its type decides how it is stored. */
  public boolean isConverted() {
    return json || converter != null || convert != null;
  }

  private void apply(Annotation annotation) {
    Property.Role before = role;
    relation = relation != null ? relation : DeclaredRelation.of(annotation);
    if (annotation instanceof Column named) {
      column = named.value().isEmpty() ? column : named.value();
      length = named.length();
      precision = named.precision();
      scale = named.scale();
      required = named.required();
      defaultWhenNull = named.defaultWhenNull();
      defaultValue = named.defaultValue().length == 0 ? null : named.defaultValue()[0];
      defaultSql = Declaration.given(named.defaultSql());
      comment = Declaration.given(named.comment());
      formerName = Declaration.given(named.formerly());
    } else if (annotation instanceof Id key) {
      id = true;
      generated = key.generated();
    } else if (annotation instanceof Computed computed) {
      role = Property.Role.COMPUTED;
      expression = Declaration.given(computed.value());
    } else if (annotation instanceof Embedded embedded) {
      prefix = embedded.prefix();
    } else if (annotation instanceof NativeEnum type) {
      nativeEnum = type.value();
    } else if (annotation instanceof Convert by) {
      convert = by;
    } else if (annotation instanceof Version) {
      role = Property.Role.VERSION;
    } else if (annotation instanceof Created || annotation instanceof CreatedBy) {
      role = Property.Role.CREATED;
    } else if (annotation instanceof Updated || annotation instanceof UpdatedBy) {
      role = Property.Role.UPDATED;
    }
    if (isOwn(annotation)
        && (role != before || annotation instanceof Created || annotation instanceof Updated)) {
      author = false;
    }
    author |= annotation instanceof CreatedBy || annotation instanceof UpdatedBy;
    unique |= annotation instanceof Unique;
    ignored |= annotation instanceof Transient;
    json |= annotation instanceof Json;
  }
}

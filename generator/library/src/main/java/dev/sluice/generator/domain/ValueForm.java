package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A Java type, and how Sluice stores it.
 *
 * @param type boxed, if it is a primitive
 * @param enumeration the generated enum that it, or each of its elements, is
 */
public record ValueForm(TypeName type, SqlType sqlType, @Nullable Enumeration enumeration) {
  public static final ValueForm JSON =
      new ValueForm(ClassName.get(String.class), SqlType.of(Kind.JSON), null);

  private static final List<Class<?>> BUILT_IN =
      List.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          Character.class,
          String.class,
          BigDecimal.class,
          BigInteger.class,
          UUID.class,
          Instant.class,
          OffsetDateTime.class,
          ZonedDateTime.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Duration.class,
          Year.class,
          OffsetTime.class,
          YearMonth.class,
          Period.class,
          ZoneId.class,
          URI.class,
          Locale.class,
          Currency.class,
          InetAddress.class,
          Binary.class,
          byte[].class);

  public static ValueForm of(Class<?> type) {
    return new ValueForm(
        TypeName.get(type), Mappings.standard().valueType(type).orElseThrow().sqlType(), null);
  }

  public static ValueForm of(Enumeration enumeration) {
    return new ValueForm(enumeration.type(), enumeration.code().sqlType(), enumeration);
  }

  /** The type that Sluice stores unaided and that has this simple, qualified or primitive name. */
  public static Optional<ValueForm> builtIn(String name) {
    return BUILT_IN.stream().filter(type -> isCalled(type, name)).findFirst().map(ValueForm::of);
  }

  /** A {@code List} or a {@code Set} of this. */
  public ValueForm in(Class<?> container) {
    return new ValueForm(
        ParameterizedTypeName.get(ClassName.get(container), type), sqlType.asArray(), enumeration);
  }

  /** Its primitive type, or else the type itself. */
  public TypeName unboxed() {
    return type.isBoxedPrimitive() ? type.unbox() : type;
  }

  public Kind kind() {
    return sqlType.kind();
  }

  public boolean canBeKey() {
    return !sqlType.array() && kind() != Kind.BLOB && kind() != Kind.JSON;
  }

  /** Whether Sluice leaves a null key of this type to the database. */
  public boolean canBeGenerated() {
    return !sqlType.array()
        && Set.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT, Kind.UUID).contains(kind());
  }

  private static boolean isCalled(Class<?> type, String name) {
    TypeName boxed = TypeName.get(type);
    return type.getSimpleName().equals(name)
        || type.getName().equals(name)
        || (boxed.isBoxedPrimitive() && boxed.unbox().toString().equals(name));
  }
}

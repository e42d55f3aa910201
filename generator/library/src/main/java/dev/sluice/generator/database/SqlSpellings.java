package dev.sluice.generator.database;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ways to write an SQL type, of which a catalog reports only one. */
final class SqlSpellings {
  private static final Pattern SIZES = Pattern.compile("\\([\\d, ]+\\)");
  private static final List<List<String>> SYNONYMS =
      List.of(
          List.of("smallint", "int2"),
          List.of("integer", "int", "int4"),
          List.of("bigint", "int8"),
          List.of("numeric", "decimal"),
          List.of("real", "float4"),
          List.of("double precision", "float8"),
          List.of("boolean", "bool"),
          List.of("character", "char", "bpchar"),
          List.of("character varying", "varchar"),
          List.of("character large object", "clob"),
          List.of("binary varying", "varbinary"),
          List.of("binary large object", "blob"),
          List.of("bit varying", "varbit"),
          List.of("time without time zone", "time"),
          List.of("time with time zone", "timetz"),
          List.of("timestamp without time zone", "timestamp"),
          List.of("timestamp with time zone", "timestamptz"));

  private SqlSpellings() {}

  static String withoutSizes(String type) {
    return SIZES.matcher(type).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** The type and its synonyms, each with and without its sizes. */
  static List<String> of(String type) {
    String bare = withoutSizes(type);
    String element = bare.replaceFirst("(\\[]| array)$", "");
    String array = bare.substring(element.length());
    Matcher found = SIZES.matcher(type);
    String sizes = found.find() ? found.group() : "";
    return Stream.concat(
            Stream.of(type, bare),
            SYNONYMS.stream()
                .filter(names -> names.contains(element))
                .flatMap(List::stream)
                .flatMap(name -> Stream.of(name + array, name + sizes + array)))
        .toList();
  }
}

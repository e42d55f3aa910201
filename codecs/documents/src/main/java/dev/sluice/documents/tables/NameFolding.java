package dev.sluice.documents.tables;

import dev.sluice.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import reactor.core.publisher.Mono;

/**
 * What a database makes of a name in lower case. One that keeps names in upper case gives some back
 * changed, as the upper case of a sharp s is SS.
 */
record NameFolding(boolean throughUpperCase) {
  private static final String PROBE = "stra\u00DFe";

  /** It asks the database only if one of the names could change. */
  static Mono<NameFolding> of(Database db, List<String> names) {
    return names.stream().noneMatch(NameFolding::mayChange)
        ? Mono.just(new NameFolding(false))
        : db.sql("select 1 as " + PROBE)
            .<NameFolding>readWith(
                columns -> row -> new NameFolding(!columns.get(0).name().equals(PROBE)))
            .single();
  }

  /** The name that a column has once it is made under this one. */
  String stored(String name) {
    return throughUpperCase && name.equals(lower(name)) ? folded(name) : name;
  }

  /** The field that means each column only by folding, unless another field means it anyway. */
  Map<String, String> fieldsOf(List<String> columns, List<String> fields) {
    List<String> spelt = fields.stream().map(NameFolding::letters).toList();
    Map<String, String> found = new HashMap<>();
    for (String field : fields) {
      if (throughUpperCase && mayChange(field)) {
        String wanted = letters(folded(field));
        columns.stream()
            .filter(column -> letters(column).equals(wanted) && !spelt.contains(wanted))
            .findFirst()
            .ifPresent(column -> found.putIfAbsent(column, field));
      }
    }
    return found;
  }

  /** Whether two names are one to a database that ignores their case. */
  static boolean foldAlike(String one, String other) {
    return folded(one).equals(folded(other));
  }

  private static boolean mayChange(String name) {
    return !folded(name).equals(lower(name));
  }

  private static String folded(String name) {
    return lower(lower(name).toUpperCase(Locale.ROOT));
  }

  private static String letters(String name) {
    return lower(name).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}

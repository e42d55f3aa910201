package dev.sluice.generator.database;

import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Gives the names that the user chose, and finds the choices that name nothing. */
final class Renames {
  private final Map<String, String> chosen;
  private final Set<String> unused = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Findings findings;

  Renames(Choices choices, Findings findings) {
    this.chosen = choices.renames;
    this.findings = findings;
    unused.addAll(chosen.keySet());
  }

  /** Takes the name that was chosen for any of these spellings, if one was. */
  Optional<String> claim(List<String> spellings, Scope scope, Predicate<String> legal) {
    Optional<String> name =
        spellings.stream().filter(chosen::containsKey).findFirst().map(chosen::get);
    spellings.forEach(unused::remove);
    if (name.isPresent() && !(legal.test(name.get()) && scope.add(name.get()))) {
      findings.fault(
          "%s cannot be renamed to '%s', which is taken or is no Java name. Choose another."
              .formatted(spellings.get(0), name.get()));
      return Optional.empty();
    }
    return name;
  }

  void requireAllUsed() {
    unused.forEach(
        name ->
            findings.fault(
                "The rename of '%s' matches nothing. Name a table, an enum type, table.column or table.relation."
                    .formatted(name)));
  }
}

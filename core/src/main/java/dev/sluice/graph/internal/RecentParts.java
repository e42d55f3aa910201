package dev.sluice.graph.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Relation;
import dev.sluice.read.internal.PartialLists;
import dev.sluice.table.rows.Keys;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lists that one database has lately loaded in part. A list that holds only copies of what was
 * loaded, or has been through JSON, is not known by identity. It would pass for the whole list, and
 * its write would delete the rest.
 */
public final class RecentParts {
  /** Each list counts for one, and for each of its keys. */
  private static final int MOST_KEYS = 100_000;

  private final Map<Object, Set<Object>> shown = new LinkedHashMap<>();
  private volatile int keys;

  /** Notes how an owner's list was loaded just now. */
  void note(Relation relation, Object owner, List<?> objects, boolean partial) {
    if (relation.isToMany() && (partial || keys > 0)) {
      replace(place(relation, owner), partial ? PartialLists.keysOf(relation, objects) : null);
    }
  }

  /**
   * Of the stored rows that an owner's list lacks, leaves those that are to be dropped.
   *
   * @param stored the keys of all the rows that are stored for the owner
   * @param lacking those that the list lacks
   */
  public void spareUnloaded(
      Relation relation, Object owner, Supplier<Stream<Object>> stored, Set<Object> lacking) {
    if (lacking.isEmpty()) {
      return;
    }
    Optional<Set<Object>> known = PartialLists.shown(relation, owner);
    if (known.isPresent()) {
      lacking.retainAll(known.get());
      return;
    }
    Set<Object> lately = keys == 0 ? null : find(place(relation, owner));
    if (lately != null
        && !lately.containsAll(lacking)
        && stored.get().allMatch(key -> lately.contains(key) || lacking.contains(key))) {
      throw new InvalidInputException(
          relation
              + " was last loaded in part, and this list would drop every row that was left out. Load it whole before you edit it, or change those rows through their own store.");
    }
  }

  private synchronized @Nullable Set<Object> find(Object place) {
    return shown.get(place);
  }

  private synchronized void replace(Object place, @Nullable Set<Object> loaded) {
    int total = keys - weight(shown.remove(place)) + weight(loaded);
    for (Iterator<Set<Object>> oldest = shown.values().iterator();
        total > MOST_KEYS && oldest.hasNext();
        oldest.remove()) {
      total -= weight(oldest.next());
    }
    if (loaded != null) {
      shown.put(place, loaded);
    }
    keys = total;
  }

  private static int weight(@Nullable Set<Object> loaded) {
    return loaded == null ? 0 : 1 + loaded.size();
  }

  private static Object place(Relation relation, Object owner) {
    return List.of(relation.owner().table(), relation.name(), Keys.in(relation.ownKey(), owner));
  }
}

package dev.sluice.generator.domain;

import dev.sluice.error.SluiceException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The faults of a run, which end it together, and the notes on what it left out. */
public final class Findings {
  private final Set<String> faults = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  public void fault(String message) {
    faults.add(message);
  }

  public void note(String message) {
    notes.add(message);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public void requireNoFault() {
    if (!faults.isEmpty()) {
      throw new SluiceException("Nothing was generated:\n  - " + String.join("\n  - ", faults));
    }
  }
}

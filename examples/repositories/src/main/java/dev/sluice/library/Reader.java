package dev.sluice.library;

import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.domain.Persistable;

/** An entity with a key of its own, which therefore says whether it is new. */
class Reader implements Persistable<String> {
  @Id String card = "";
  String name = "";
  @Transient boolean fresh;

  @Override
  public String getId() {
    return card;
  }

  @Override
  public boolean isNew() {
    return fresh;
  }
}

package dev.sluice.conformance;

import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;

/** A row with a version and an alternate key. */
record Account(Long id, @Unique String owner, int balance, @Version Long version) {
  Account with(int other) {
    return new Account(id, owner, other, version);
  }
}

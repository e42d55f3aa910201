package priced;

import dev.sluice.mapping.Converter;

/** A type of the user's own. */
public record Cents(long amount) {
  /** Its converter. */
  static final class Stored implements Converter<Cents, Long> {
    @Override
    public Class<Cents> type() {
      return Cents.class;
    }

    @Override
    public Class<Long> storedType() {
      return Long.class;
    }

    @Override
    public Long store(Cents value) {
      return value.amount();
    }

    @Override
    public Cents load(Long stored) {
      return new Cents(stored);
    }
  }
}

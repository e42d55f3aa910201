package priced;

import dev.sluice.mapping.Converter;

// snippet: generator-converter
public record Cents(long amount) {
  public static final class Stored implements Converter<Cents, Long> {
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
// end snippet

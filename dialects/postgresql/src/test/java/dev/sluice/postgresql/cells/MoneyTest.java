package dev.sluice.postgresql.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MoneyTest {
  @Test
  void anAmountIsReadUnlessItEndsInThreeDigits() {
    assertThat(Money.parse("-1.234,50 €")).isEqualTo("-1234.50");
    assertThatThrownBy(() -> Money.parse("¥1,234")).hasMessageContaining("thousands or a fraction");
  }
}

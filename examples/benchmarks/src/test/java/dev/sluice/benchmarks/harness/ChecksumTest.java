package dev.sluice.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ChecksumTest {
  @Test
  void ignoresOrderButNotCountOrContents() {
    of("a", "b").require(of("b", "a"));

    assertThatThrownBy(() -> of("a").require(of("a", "b"))).hasMessageContaining("Expected 2 rows");
    assertThatThrownBy(() -> of("a", "d").require(of("b", "c")))
        .hasMessageContaining("contents differ");
  }

  private static Checksum of(String... values) {
    Checksum checksum = new Checksum();
    List.of(values).forEach(checksum::add);
    return checksum;
  }
}

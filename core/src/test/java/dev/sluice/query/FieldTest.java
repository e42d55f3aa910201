package dev.sluice.query;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.MappingException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FieldTest {
  record Track(String name) {}

  @Test
  void comparingWithNullPointsToIsNull() {
    assertThatThrownBy(() -> Field.field(Track::name).eq(null)).hasMessageContaining("isNull()");
    assertThatThrownBy(() -> Field.field(Track::name).in(Arrays.asList("a", null)))
        .hasMessageContaining("isNull()");
  }

  @Test
  void aLambdaIsRefusedWithTheFormThatWorks() {
    assertThatThrownBy(() -> Field.field((Track track) -> track.name() + "!"))
        .isInstanceOf(MappingException.class)
        .hasMessageContaining("Track::name");
  }

  @Test
  void anEmptyMapDoesNotSilentlyMeanEveryRow() {
    assertThatThrownBy(() -> Condition.matching(Map.of())).hasMessageContaining("everyRow");
  }
}

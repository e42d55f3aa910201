package dev.sluice;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.SluiceException;
import org.junit.jupiter.api.Test;

class DatabaseTest {
  @Test
  void aMissingDialectSaysWhatToAdd() {
    assertThatThrownBy(() -> Database.connect("r2dbc:h2:mem:///x"))
        .isInstanceOf(SluiceException.class)
        .hasMessageContaining("sluice-h2");
  }

  @Test
  void aMalformedUrlIsNotRepeated() {
    assertThatThrownBy(() -> Database.connect("jdbc:postgresql://ann:hunter2@localhost/x"))
        .hasMessageContaining("r2dbc:postgresql://")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}

package dev.sluice;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.SluiceException;
import java.util.List;
import org.junit.jupiter.api.Test;

class DatabaseTest {
  @Test
  void aMissingDialectSaysWhatToAdd() {
    assertThatThrownBy(() -> Database.connect("r2dbc:h2:mem:///x"))
        .isInstanceOf(SluiceException.class)
        .hasMessageContaining("sluice-h2");
  }

  @Test
  void aPasswordThatIsNotEncodedIsNeverTakenForTheHost() {
    for (String password :
        List.of(
            "a@hunter2/x",
            "a@hunter2?x",
            "a@hunter2#x",
            "hunter2@x",
            "hunter2/x",
            "12/hunter2",
            "hunter2%zz")) {
      assertThatThrownBy(
              () -> Database.connect("r2dbc:postgresql://ann:" + password + "@127.0.0.1:5432/x"))
          .hasMessageContaining("percent-encoded")
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
    }
  }

  @Test
  void aWellFormedUrlGetsAsFarAsItsDialect() {
    for (String url :
        List.of(
            "r2dbc:postgresql://ann:a%40b@[::1]:5432/x?applicationName=a@b",
            "r2dbc:postgresql:failover://ann@a:1,b:2/x",
            "r2dbc:pool:h2:file://sa:x@/./db",
            "r2dbc:h2:file:///./a@b/db")) {
      assertThatThrownBy(() -> Database.connect(url)).hasMessageContaining("no Sluice dialect");
    }
  }

  @Test
  void aMalformedUrlIsNotRepeated() {
    assertThatThrownBy(() -> Database.connect("jdbc:postgresql://ann:hunter2@localhost/x"))
        .hasMessageContaining("r2dbc:postgresql://")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}

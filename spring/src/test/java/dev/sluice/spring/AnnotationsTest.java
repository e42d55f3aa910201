package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.TableName;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.PersistenceCreator;
import org.springframework.data.annotation.Transient;
import org.springframework.data.annotation.Version;
import org.springframework.data.relational.core.mapping.Column;
import org.springframework.data.relational.core.mapping.Embedded;
import org.springframework.data.relational.core.mapping.Table;

@NullUnmarked
class AnnotationsTest {
  private static final Mappings READ =
      Mappings.standard().withAnnotations(new SpringDataAnnotations());

  record Span(Integer low, Integer high) {}

  @Table("theirs")
  @dev.sluice.mapping.Table("ours")
  record Both(
      @Id Long one,
      @dev.sluice.mapping.Id Long two,
      @Column("theirs") @dev.sluice.mapping.Column("ours") String name,
      @Version Long old,
      @dev.sluice.mapping.Version Long version) {}

  @Table(name = "rack", schema = "depot")
  record Made(@Id Span id, @Embedded.Empty(prefix = "x_") Span width, @Transient String note) {
    @PersistenceCreator
    static Made of(Span id, Span width) {
      return new Made(id, width, "made");
    }
  }

  record Ignored(
      @Id Long id,
      @Version Long version,
      @Column("name") String name,
      @jakarta.persistence.Column(name = "other") String label) {}

  @Test
  void sluicesOwnWin() {
    Model<Both> model = READ.model(Both.class);
    assertThat(List.of(model.table().name(), model.property("name").column().name()))
        .containsOnly("ours");
    assertThat(model.key()).containsExactly(model.property("two"));
    assertThat(model.version()).contains(model.property("version"));
  }

  @Test
  void aFactoryMethodACompositeKeyAndAnEmptyEmbeddedValueAreRead() {
    Model<Made> model = READ.model(Made.class);
    assertThat(model.table()).isEqualTo(new TableName("depot", "rack"));
    assertThat(model.properties())
        .map(each -> each.column().name())
        .containsExactly("low", "high", "x_low", "x_high");
    assertThat(model.build(new Object[] {1, 2, null, null}, null))
        .isEqualTo(new Made(new Span(1, 2), new Span(null, null), "made"));
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void anIgnoredAnnotationThatMattersIsWarnedOfOnce(CapturedOutput log) {
    READ.model(Ignored.class);
    assertThat(log.getAll()).doesNotContain("Ignored.version");
    Mappings.standard().model(Ignored.class);
    Mappings.standard().with(Mapping.of(Span.class)).model(Ignored.class);
    assertThat(log.getAll())
        .containsOnlyOnce("Ignored.version has @org.springframework.data.annotation.Version")
        .containsOnlyOnce("Ignored.label has @jakarta.persistence.Column")
        .doesNotContain("Ignored.id", "Ignored.name");
  }
}

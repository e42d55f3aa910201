package dev.sluice.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.internal.model.KeyType;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class ModelTest {
  record InvoiceLine(Long id, BigDecimal unitPrice, String rawHTMLBody, int line2) {}

  @Test
  void conventionNamesTheTableTheColumnsAndTheKey() {
    Model<InvoiceLine> model = Mappings.standard().model(InvoiceLine.class);
    assertThat(model.table()).hasToString("invoice_line");
    assertThat(columns(model)).containsExactly("id", "unit_price", "raw_html_body", "line2");
    assertThat(model.generatedKey()).contains(model.property("id"));
  }

  @Table("annotated")
  record Layered(@Id @Column("a") int first, @Column("b") int second, int id) {}

  @Test
  void codeOverridesAnnotationsWhichOverrideConvention() {
    Model<Layered> model =
        Mappings.standard()
            .with(Mapping.of(Layered.class).property(Layered::second, second -> second.column("c")))
            .model(Layered.class);
    assertThat(model.table()).hasToString("annotated");
    assertThat(columns(model)).containsExactly("a", "c", "id");
    assertThat(model.key()).containsExactly(model.property("first"));
  }

  @Index("nothing")
  record Broken(
      @Version String version,
      Thread thread,
      @Column("x") int a,
      @Column("x") int b,
      @Json Layered json,
      @Created long when,
      @Embedded Broken self) {}

  @Test
  void everyFaultIsListedAtOnce() {
    assertThatThrownBy(
            () ->
                Mappings.standard()
                    .with(Mapping.of(Broken.class).property("typo", PropertyOptions::required))
                    .model(Broken.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContainingAll(
            "Broken.version is the version",
            "Broken.thread",
            "Converter",
            "both map to column x",
            "JsonCodec",
            "Broken.when is a timestamp",
            "within itself",
            "'nothing'",
            "'typo'");
  }

  record Pair(@Id int left, @Id String right) {}

  record WrongKey(int left, String other) {}

  @Test
  void aKeyTypeThatDoesNotFitSaysWhichWould() {
    assertThatThrownBy(() -> new KeyType<>(Mappings.standard().model(Pair.class), WrongKey.class))
        .hasMessageContaining("a record of (int left, String right)");
    assertThatThrownBy(
            () -> new KeyType<>(Mappings.standard().model(InvoiceLine.class), String.class))
        .hasMessageContaining("is Long");
  }

  static final class Prefixed {
    private String mTitle;
    public int pages;

    public String getTitle() {
      return mTitle;
    }

    public void setTitle(String title) {
      mTitle = title;
    }
  }

  @Test
  void accessorsNameAPropertyWhoseFieldIsCalledSomethingElse() {
    Model<Prefixed> model = Mappings.standard().model(Prefixed.class);
    assertThat(columns(model)).containsExactly("pages", "title");
    assertThat(model.build(new Object[] {3, "Emma"}, null).getTitle()).isEqualTo("Emma");
  }

  static final class Cents implements Converter<BigDecimal, Long> {
    @Override
    public Class<BigDecimal> type() {
      return BigDecimal.class;
    }

    @Override
    public Class<Long> storedType() {
      return Long.class;
    }

    @Override
    public Long store(BigDecimal value) {
      return value.movePointRight(2).longValueExact();
    }

    @Override
    public BigDecimal load(Long stored) {
      return BigDecimal.valueOf(stored, 2);
    }
  }

  record Priced(@Convert(Cents.class) BigDecimal price) {}

  @Test
  void aConverterThatFailsIsReportedWithoutTheValue() {
    Property price = Mappings.standard().model(Priced.class).property("price");
    assertThat(price.storedIn(new Priced(new BigDecimal("1.25")))).isEqualTo(125L);
    assertThatThrownBy(() -> price.store(new BigDecimal("1.255")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("Priced.price")
        .hasMessageNotContaining("255");
  }

  private static List<String> columns(Model<?> model) {
    return model.properties().stream().map(property -> property.column().name()).toList();
  }
}

package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mapping.Column;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

@NullUnmarked
class CsvShapeTest {
  record Item(Integer id, String name, String note) {}

  record Words(String a, String b, String c) {}

  record One(String a) {}

  private static final Csv<Item> CSV = Csv.of(Item.class);
  private static final Csv<Words> WORDS = Csv.of(Words.class);
  private static final String HEAD = "id,name,note\n";

  @Test
  void withoutAHeaderTheCellsAreThePropertiesOrTheGivenNames() {
    Item item = new Item(1, "a,b", "c");
    assertThat(read(CSV.withoutHeader(), "\n1,\"a,b\",c")).containsExactly(item);
    assertThat(read(CSV.withoutHeader(), "1;a,b;c\n")).containsExactly(item);
    Csv<Item> named = CSV.withoutHeader("Note", "", "id", "name");
    assertThat(read(named, "c\tx\t1\ta,b")).containsExactly(item);
    assertThat(write(named, List.of(item))).asString(UTF_8).isEqualTo("c,,1,\"a,b\"\r\n");
    assertThat(read(named, "")).isEmpty();
    assertRefused(CSV.withoutHeader(), "1;a,b,c;d", "Set delimiter");
    assertRefused(CSV.withoutHeader(), "1,a\n", "3 cells");
    assertRefused(CSV.withoutHeader(), "1,a,b,c\n", "3 cells");
    assertRefused(CSV.withoutHeader("id", "nmae", "note"), "1,a,b", "field name");
    assertThatThrownBy(() -> write(CSV.withoutHeader("nmae"), List.of(item)))
        .hasMessageContaining("no column nmae");
  }

  @Test
  void optionsForFilesFromElsewhereStack() {
    record Sale(String item, BigDecimal price) {}
    // snippet: csv-headless
    Csv<Sale> sales = Csv.of(Sale.class).withoutHeader("item", "", "price").currencySigns();
    // end snippet
    assertThat(read(sales, "Tea,green,($0.75)"))
        .containsExactly(new Sale("Tea", new BigDecimal("-0.75")));
  }

  @Test
  void columnsWithoutANameAreCalledByTheirPlace() {
    Flux<ByteBuffer> wide = FieldNamesTest.bytes("1;a;b;c");
    assertThat(Csv.of(One.class).withoutHeader().fieldsIn(wide).block())
        .containsExactly("column_1", "column_2", "column_3", "column_4");
    assertThat(CSV.withoutHeader().unknownFieldsIn(wide).block()).containsExactly("column_4");
    assertThat(CSV.withoutHeader().propertiesIn(FieldNamesTest.bytes("1,a")).block())
        .containsExactly("id", "name");
    String indexed = ",name,note\n7,a,b";
    assertThat(CSV.unknownFieldsIn(FieldNamesTest.bytes(indexed)).block())
        .containsExactly("column_1");
    assertThat(read(CSV.column("id", "column_1"), indexed)).containsExactly(new Item(7, "a", "b"));
  }

  @Test
  void anyTextSurvivesWithoutAHeader() {
    List<String> atoms =
        Arrays.asList(
            null, "", "a", ",", ";", "|", "\t", "\"", "\n", " ", "\uFEFF", "a|b;c", "sep=;", "\0");
    Random random = new Random(3);
    for (int i = 0; i < 300; i++) {
      List<String> texts = random.ints(6, 0, atoms.size()).mapToObj(atoms::get).toList();
      List<Words> rows =
          List.of(
              new Words(texts.get(0), texts.get(1), texts.get(2)),
              new Words(texts.get(3), texts.get(4), texts.get(5)));
      for (Csv<Words> csv :
          List.of(WORDS, WORDS.verbatim(), WORDS.forCopy(), WORDS.delimiter(';'))) {
        assertThat(read(csv.withoutHeader(), write(csv.withoutHeader(), rows))).isEqualTo(rows);
      }
      List<One> ones = texts.stream().map(One::new).toList();
      Csv<One> single = Csv.of(One.class).withoutHeader();
      for (Csv<One> csv : List.of(single, single.verbatim(), single.forCopy())) {
        assertThat(read(csv, write(csv, ones))).isEqualTo(ones);
      }
    }
  }

  @Test
  void rowsMayLeaveOutTheirLastEmptyCells() {
    assertThat(read(CSV, HEAD + "1,a\n2,b\n3\n4,,x"))
        .containsExactly(
            new Item(1, "a", null),
            new Item(2, "b", null),
            new Item(3, null, null),
            new Item(4, null, "x"));
    assertThat(read(WORDS, "a,b,c\n1,2\n3,4,5")).hasSize(2).startsWith(new Words("1", "2", null));
    assertThat(
            CSV.read(Flux.just("1,a\n").repeat().startWith(HEAD).map(UTF_8::encode)).blockFirst())
        .isEqualTo(new Item(1, "a", null));
  }

  @Test
  void aShortRowThatLooksDamagedIsRefused() {
    for (String writesEmptyCells : List.of("1,a\n2,b,\n", "2,b,\n1,a\n", "1,\n")) {
      assertRefused(CSV, HEAD + writesEmptyCells, "3 cells", "allowShortRows");
      assertThat(read(CSV.allowShortRows(), HEAD + writesEmptyCells)).isNotEmpty();
    }
    assertRefused(WORDS, "a,b,c\nx,broken\ntext,z\nx,y,z\n", "Line 2", "allowShortRows");
    assertRefused(WORDS, "a,b,c\nx,y,z\n(1 row)\n", "Line 3", "allowShortRows");
    assertRefused(CSV.verbatim(), HEAD + "1,a\n", "allowShortRows");
    assertRefused(CSV.allowShortRows(), HEAD + "1,a\n2,b", "Line 3", "cut short");
  }

  record Person(String name, @Column(value = "город", required = true) String city) {}

  record Parcel(String name, Integer id, @Column("größe") Integer size) {}

  @Test
  void garbledLettersInAHeaderSuggestTheCharset() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] russian = "name,город\na,b".getBytes(cyrillic);
    Csv<Person> people = Csv.of(Person.class);
    assertThatThrownBy(() -> read(people, russian)).hasMessageContaining("Set charset");
    assertThatThrownBy(() -> people.fieldsIn(Texts.cut(russian, 4)).block())
        .hasMessageContaining("Set charset");
    assertThat(read(people.charset(cyrillic), russian)).containsExactly(new Person("a", "b"));
    Csv<Parcel> parcels = Csv.of(Parcel.class);
    assertThatThrownBy(() -> read(parcels, "name,id,größe".getBytes(Charset.forName("IBM850"))))
        .hasMessageContaining("Set charset");
    assertRefused(parcels, "name,id,grÃ¶ÃŸe", "Set charset");
    assertThatThrownBy(() -> read(parcels, "name,id,höhe")).hasMessageNotContaining("charset");
  }
}

package dev.sluice.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.TestData;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Max Ogden's csv-spectrum, and OurAirports by David Megginson and contributors. */
@NullUnmarked
class PublicCsvTest {
  record Country(Long id, String code, String name, String continent) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "comma_in_quotes",
        "empty",
        "empty_crlf",
        "escaped_quotes",
        "json",
        "newlines",
        "newlines_crlf",
        "quotes_and_newlines",
        "simple",
        "simple_crlf",
        "utf8"
      })
  void csvSpectrumGivesItsExpectedRows(String name) throws IOException {
    List<Map<String, String>> expected =
        JsonMapper.shared()
            .readValue(
                TestData.file("csv-spectrum/json/" + name + ".json"), new TypeReference<>() {});
    List<ColumnSpec> columns =
        expected.get(0).keySet().stream()
            .map(
                column ->
                    new ColumnSpec(
                        column,
                        ColumnType.of(SqlType.of(Kind.TEXT)),
                        false,
                        null,
                        null,
                        null,
                        null,
                        null))
            .toList();
    Csv<Object[]> csv =
        Csv.of(
            Object[].class,
            Mappings.standard().withRows(new TableName(null, name), columns, List.of()));
    assertThat(
            Texts.read(
                csv, Files.readAllBytes(TestData.file("csv-spectrum/csvs/" + name + ".csv"))))
        .containsExactlyElementsOf(expected.stream().map(row -> row.values().toArray()).toList());
  }

  @Test
  void namibiaKeepsItsCode() {
    assertThat(
            Csv.of(Country.class)
                .read(TestData.file("ourairports/countries.csv"))
                .collectList()
                .block())
        .hasSize(249)
        .filteredOn(country -> country.name().equals("Namibia"))
        .extracting(Country::code)
        .containsExactly("NA");
  }
}

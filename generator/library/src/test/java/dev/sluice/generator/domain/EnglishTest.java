package dev.sluice.generator.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnglishTest {
  @ParameterizedTest
  @CsvSource({
    "Category,Categories",
    "orderLine,orderLines",
    "Address,Addresses",
    "Status,Statuses",
    "House,Houses",
    "SalesPerson,SalesPeople",
    "Box,Boxes",
    "Day,Days",
    "News,News"
  })
  void eachFormGivesTheOtherAndItself(String one, String many) {
    assertThat(List.of(English.singular(one), English.singular(many))).containsOnly(one);
    assertThat(List.of(English.plural(one), English.plural(many))).containsOnly(many);
  }
}

package dev.sluice.documents.xml;

import static dev.sluice.documents.xml.Documents.all;
import static dev.sluice.documents.xml.Documents.read;
import static dev.sluice.documents.xml.Documents.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.TestData;
import dev.sluice.mapping.Binary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Chinook is by Luis Rocha (MIT). FoodMart is by Julian Hyde, Pentaho and others (EPL-1.0). */
@NullUnmarked
class PublicDataTest {
  record Customer(
      long customerId, String firstName, String company, String city, Integer supportRepId) {}

  record Employee(
      long employeeId,
      String lastName,
      Long reportsTo,
      LocalDate birthDate,
      LocalDateTime hireDate) {}

  record Schema(String name, List<Dimension> dimensions, List<Cube> cubes) {}

  record Cube(String name, List<Dimension> dimensions, List<Measure> measures) {}

  record Dimension(String name, List<Hierarchy> hierarchies) {}

  record Hierarchy(Boolean hasAll, List<Level> levels) {}

  record Level(String name, String column, Boolean uniqueMembers) {}

  record Measure(String name, String aggregator) {}

  @Test
  void companyDataGivesItsCustomersAndEmployees() {
    Path file = TestData.file("chinook/CompanyData.xml");
    assertThat(all(Xml.of(Customer.class).read(file)))
        .hasSize(59)
        .contains(new Customer(2, "Leonie", "", "Stuttgart", 5))
        .first()
        .extracting(Customer::city)
        .isEqualTo("São José dos Campos");
    assertThat(all(Xml.of(Employee.class).read(file)))
        .hasSize(8)
        .endsWith(
            new Employee(
                8, "Callahan", 6L, LocalDate.of(1968, 1, 9), LocalDateTime.of(2004, 3, 4, 0, 0)));
  }

  @Test
  void aWildcardPathDoesNotMixCustomersWithEmployees() {
    Flux<ByteBuffer> bytes = Binary.of(TestData.file("chinook/CompanyData.xml")).read();
    assertThat(
            all(
                Xml.of(Customer.class)
                    .at("/*/*")
                    .narrowedTo(bytes)
                    .flatMapMany(xml -> xml.read(bytes))))
        .hasSize(59);
    assertThat(
            all(
                Xml.of(Employee.class)
                    .at("/*/*")
                    .narrowedTo(bytes)
                    .flatMapMany(xml -> xml.read(bytes))))
        .hasSize(8);
  }

  @Test
  void foodMartBindsToNestedRecords() throws IOException {
    Path file = TestData.file("mondrian/FoodMart.xml");
    Xml<Schema> xml = Xml.of(Schema.class);
    List<Schema> schemas = read(xml, Files.readAllBytes(file));
    List<Cube> cubes = within(schemas, Schema::cubes);
    List<Dimension> dimensions = new ArrayList<>(within(schemas, Schema::dimensions));
    dimensions.addAll(within(cubes, Cube::dimensions));
    List<Hierarchy> hierarchies = within(dimensions, Dimension::hierarchies);
    assertThat(cubes).hasSize(6);
    assertThat(dimensions).hasSize(32);
    assertThat(hierarchies).hasSize(33);
    assertThat(within(hierarchies, Hierarchy::levels))
        .hasSize(65)
        .startsWith(new Level("Store Country", "store_country", true));
    assertThat(within(cubes, Cube::measures)).hasSize(28);
    assertThat(all(Xml.of(Level.class).at("//Level").read(file))).hasSize(65);
    assertThat(read(xml, write(xml, schemas))).isEqualTo(schemas);
  }

  private static <P, C> List<C> within(List<P> parents, Function<P, List<C>> children) {
    return parents.stream()
        .flatMap(parent -> Stream.ofNullable(children.apply(parent)))
        .flatMap(List::stream)
        .toList();
  }
}

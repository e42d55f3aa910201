package dev.sluice.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.SluiceException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
  private static final Path TRAVEL = Generated.RESOURCES.resolve("travel");

  private static Generated generated;

  @BeforeAll
  static void generate(@TempDir Path root) throws IOException {
    generated =
        Generated.compile(Generator.fromModel(TRAVEL.resolve("travel.xml")), root, "travel");
  }

  @Test
  void methodsCallTheUsersCode() throws Exception {
    generated.call("Scenario", "methods");
  }

  @Test
  void documentsAreValidAndReadBackEqual() throws Exception {
    generated.call("Scenario", "documents", generated.sources());
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void classesStoreLoadAndImportOnTheGeneratedTables(String kind) throws Exception {
    generated.call(
        "Scenario",
        "tables",
        Generated.freshDatabase(kind),
        generated.sources().resolve("Travel." + kind + ".sql"));
  }

  @Test
  void theShippedSchemaAcceptsModelsAndRefusesAMisspelling() throws Exception {
    Validator validator =
        SchemaFactory.newDefaultInstance()
            .newSchema(Generator.class.getResource("sluice-model.xsd"))
            .newValidator();
    for (String file : List.of("base.xml", "people.xml", "travel.xml")) {
      validator.validate(new StreamSource(TRAVEL.resolve(file).toFile()));
    }
    assertThatThrownBy(
            () ->
                validator.validate(
                    new StreamSource(
                        new StringReader("<Family name='A'><Class name='B' tabel='b'/></Family>"))))
        .hasMessageContaining("tabel");
  }

  @Test
  void aBadModelListsEveryFaultWithItsLineAndWritesNothing(@TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("a.xml"),
        "<Family name='A'>\n<Include file='bad.xml'/><Class name='A' table='x'><Attribute name='n' type='int'/></Class></Family>");
    Files.writeString(
        folder.resolve("b.xml"), "<Family name='B'><Class name='A' table='y'/></Family>");
    Path model =
        Files.writeString(
            folder.resolve("bad.xml"),
            """
        <Family name='Bad' namespace='bad'><Include file='a.xml'/><Include file='b.xml'/>
        <Class name='A'><Attribute name='n' type='long'/></Class>
        <Class name='B' extends='Nothing' colour='red'/>
        <Class name='C'><Attribute name='class' type='Text' size='big'/></Class>
        <Relationship name='R'><Reference name='a' toObject='A' multiplicity='2'/></Relationship>
        <XMLSchema name='X'><Element asMember='a' class='A' key='K'><Element asMember='no'/></Element></XMLSchema>
        <Klass/><Class name='D' extends='D'><Key name='K'><Member name='gone'/></Key></Class>
        </Family>""");
    assertThatThrownBy(() -> Generator.fromModel(model).generate(folder.resolve("out")))
        .isInstanceOf(SluiceException.class)
        .hasMessageContainingAll(
            "a.xml:2: Include bad.xml closes a ring",
            "b.xml:1: Class A has another table",
            "bad.xml:2: Attribute n overrides type",
            "bad.xml:3: Class B names the class Nothing",
            "bad.xml:3: Class B has the attribute colour",
            "bad.xml:4: Attribute class has the type Text",
            "bad.xml:4: Attribute class has size",
            "bad.xml:4: Attribute class would be the property",
            "bad.xml:5: Relationship R has 1",
            "bad.xml:6: Element a names the key K",
            "bad.xml:6: Element no names no navigable",
            "bad.xml:7: <Klass>",
            "bad.xml:7: Class D extends itself",
            "bad.xml:7: Member gone");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}

package dev.sluice;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
  /** From the top down. Packages in one layer do not know each other either. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("graph", "schema"),
          List.of("read"),
          List.of("write"),
          List.of("sql"),
          List.of("table"),
          List.of("connection"),
          List.of("dialect"),
          List.of("catalog", "query"),
          List.of("mapping"),
          List.of("seal"),
          List.of("error", "annotation"));

  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.sluice");

  @Test
  void packagesImportDownwardOnly() {
    List<String> above = new ArrayList<>(List.of("dev.sluice"));
    for (List<String> layer : LAYERS) {
      List<String> packages = layer.stream().map(name -> "dev.sluice." + name + "..").toList();
      for (String own : packages) {
        String[] forbidden =
            Stream.concat(above.stream(), packages.stream().filter(other -> !other.equals(own)))
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(own)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(CORE);
      }
      above.addAll(packages);
    }
    noClasses().should().resideOutsideOfPackages(above.toArray(String[]::new)).check(CORE);
  }

  @Test
  void onlyTheConnectionPackageTouchesAConnectionOrAPool() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.sluice.connection..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.r2dbc.pool..")
        .orShould()
        .callMethod(Connection.class, "close")
        .orShould()
        .callMethod(ConnectionFactory.class, "create")
        .check(CORE);
  }

  /**
   * Cancelling a periodic task takes its scheduler's lock, which Reactor allows BlockHound only for
   * single ones. If the lock is contended, BlockHound throws in the middle of cleaning up.
   */
  @Test
  void timersAreNeverPeriodic() {
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "is periodic", call -> call.getName().matches("interval|schedulePeriodically")))
        .check(CORE);
  }
}

package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Compares the public API of each published module with its listing in docs/api. With
 * -Dsluice.api=update it adds what is new. It never takes a line out, as programs depend on each.
 */
class PublicApiTest {
  private static final Path LISTINGS = Path.of("../../docs/api");
  private static final Pattern SLUICE_TYPE =
      Pattern.compile("(dev\\.sluice(?:\\.[a-z0-9]+)*)\\.[A-Z]");

  @TestFactory
  Stream<DynamicTest> eachModuleMatchesItsListing() {
    Path[] entries =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .filter(entry -> entry.getFileName().toString().matches("sluice-.*|classes"))
            .toArray(Path[]::new);
    List<ModuleReference> modules =
        Stream.of(entries)
            .flatMap(entry -> ModuleFinder.of(entry).findAll().stream())
            .filter(
                module ->
                    module.descriptor().name().startsWith("dev.sluice")
                        && !module.descriptor().exports().isEmpty())
            .toList();
    Set<String> exported =
        modules.stream().flatMap(PublicApiTest::exports).collect(Collectors.toSet());
    assertThat(exported)
        .contains("dev.sluice", "dev.sluice.codecs", "dev.sluice.documents", "dev.sluice.spring");
    return modules.stream()
        .map(
            module ->
                DynamicTest.dynamicTest(
                    module.descriptor().name(), () -> compare(module, exported)));
  }

  private static void compare(ModuleReference module, Set<String> exported) throws IOException {
    List<String> api = api(module);
    assertThat(api)
        .filteredOn(
            line ->
                SLUICE_TYPE
                    .matcher(line)
                    .results()
                    .anyMatch(type -> !exported.contains(type.group(1))))
        .as("signatures that show an internal type")
        .isEmpty();
    List<String> lines =
        api.stream()
            .map(
                line ->
                    line.replaceAll(
                        "\\b(?:[a-z][a-z0-9]*\\.)+(?=[A-Z])(?<!^dev\\.sluice[a-z.]{0,30})", ""))
            .sorted()
            .toList();
    Path listing = LISTINGS.resolve(module.descriptor().name() + ".txt");
    List<String> promised = Files.exists(listing) ? Files.readAllLines(listing) : List.of();
    assertThat(promised)
        .filteredOn(line -> !lines.contains(line))
        .as("what has been removed from %s", listing)
        .isEmpty();
    if ("update".equals(System.getProperty("sluice.api"))) {
      Files.writeString(listing, String.join("\n", lines) + "\n");
    } else {
      assertThat(lines)
          .filteredOn(line -> !promised.contains(line))
          .as("what %s lacks; run with -Dsluice.api=update", listing)
          .isEmpty();
    }
  }

  private static List<String> api(ModuleReference module) throws IOException {
    List<String> packages = exports(module).toList();
    try (ModuleReader reader = module.open();
        Stream<String> files = reader.list()) {
      return files
          .filter(file -> file.endsWith(".class") && !file.endsWith("-info.class"))
          .map(file -> file.replace(".class", "").replace('/', '.'))
          .filter(name -> packages.contains(name.substring(0, name.lastIndexOf('.'))))
          .map(PublicApiTest::load)
          .filter(PublicApiTest::isVisible)
          .flatMap(PublicApiTest::describe)
          .toList();
    }
  }

  private static Stream<String> exports(ModuleReference module) {
    return module.descriptor().exports().stream()
        .filter(export -> !export.isQualified())
        .map(ModuleDescriptor.Exports::source);
  }

  /** Each supertype is a line of its own, so that adding one removes nothing. */
  private static Stream<String> describe(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(parent -> !Object.class.equals(parent))
            .map(parent -> "is " + parent.getTypeName());
    Stream<String> members =
        Stream.of(
                Stream.of(type.getDeclaredFields())
                    .filter(field -> isVisible(field.getModifiers()))
                    .map(Field::toGenericString),
                Stream.of(type.getDeclaredConstructors())
                    .filter(constructor -> isVisible(constructor.getModifiers()))
                    .map(Constructor::toGenericString),
                Stream.of(type.getDeclaredMethods())
                    .filter(
                        method ->
                            isVisible(method.getModifiers())
                                && !method.isSynthetic()
                                && !method.getName().matches("equals|hashCode|toString"))
                    .map(Method::toGenericString))
            .flatMap(each -> each)
            .map(member -> member.replace(type.getName() + ".", "").replace("synchronized ", ""));
    return Stream.of(
            Stream.of(type.toGenericString().replaceAll("(non-)?sealed ", "")), supertypes, members)
        .flatMap(each -> each)
        .map(line -> type.getName() + ": " + line.replace("public ", ""));
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, PublicApiTest.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }
}

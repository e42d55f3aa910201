package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sluice.annotation.Machinery;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
  private static final boolean UPDATING = "update".equals(System.getProperty("sluice.api"));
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
    return Stream.concat(
        modules.stream()
            .map(
                module -> dynamicTest(module.descriptor().name(), () -> compare(module, exported))),
        Stream.of(dynamicTest("the index", () -> compareIndex(modules))));
  }

  /** The table at the end of the index has each package's types, with the machinery set apart. */
  private static void compareIndex(List<ModuleReference> modules) throws IOException {
    Map<String, List<Class<?>>> packages = new TreeMap<>();
    for (ModuleReference module : modules) {
      for (Class<?> type : types(module)) {
        if (type.getEnclosingClass() == null) {
          packages.computeIfAbsent(type.getPackageName(), name -> new ArrayList<>()).add(type);
        }
      }
    }
    Path index = LISTINGS.resolve("README.md");
    String page = Files.readString(index).replace("\r\n", "\n");
    StringBuilder current = new StringBuilder(page.substring(0, page.indexOf("|\n| `") + 2));
    packages.forEach(
        (name, types) ->
            current.append(
                "| `%s` | %s | %s |\n".formatted(name, names(types, false), names(types, true))));
    if (UPDATING) {
      Files.writeString(index, current);
    } else {
      assertThat(page).as("%s; run with -Dsluice.api=update", index).isEqualTo(current.toString());
    }
  }

  private static String names(List<Class<?>> types, boolean machinery) {
    return types.stream()
        .filter(type -> isMachinery(type) == machinery)
        .map(Class::getSimpleName)
        .sorted()
        .collect(Collectors.joining(", "));
  }

  private static boolean isMachinery(Class<?> type) {
    return type.isAnnotationPresent(Machinery.class)
        || (type.getEnclosingClass() != null && isMachinery(type.getEnclosingClass()));
  }

  private static void compare(ModuleReference module, Set<String> exported) throws IOException {
    List<String> api = types(module).stream().flatMap(PublicApiTest::describe).toList();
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
    if (UPDATING) {
      Files.writeString(listing, String.join("\n", lines) + "\n");
    } else {
      assertThat(lines)
          .filteredOn(line -> !promised.contains(line))
          .as("what %s lacks; run with -Dsluice.api=update", listing)
          .isEmpty();
    }
  }

  private static List<Class<?>> types(ModuleReference module) throws IOException {
    List<String> packages = exports(module).toList();
    try (ModuleReader reader = module.open();
        Stream<String> files = reader.list()) {
      return files
          .filter(file -> file.endsWith(".class") && !file.endsWith("-info.class"))
          .map(file -> file.replace(".class", "").replace('/', '.'))
          .filter(name -> packages.contains(name.substring(0, name.lastIndexOf('.'))))
          .<Class<?>>map(PublicApiTest::load)
          .filter(PublicApiTest::isVisible)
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
            Stream.of(type.toGenericString().replaceAll("(non-)?sealed ", "")),
            isMachinery(type) ? Stream.of("@Machinery") : Stream.<String>empty(),
            supertypes,
            members)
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

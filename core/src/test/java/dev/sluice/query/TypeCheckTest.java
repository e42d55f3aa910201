package dev.sluice.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the compiler refuses. Each wrong call stands beside a right one, which must compile. */
class TypeCheckTest {
  private static final String PROGRAM =
      """
      import static dev.sluice.query.Field.field;
      import static dev.sluice.query.Expressions.*;
      import dev.sluice.query.Condition;
      import dev.sluice.read.Query;
      import java.util.List;
      class Program {
        record Album(Long id, String title, List<Track> tracks) {}
        record Track(Long id, String name, String composer, int plays, Album album) {}
        record Card(String title, long tracks) {}
        void run(Query<Track, Long> tracks, Query<Album, Long> albums) { %s; }
      }
      """;

  @TempDir private Path classes;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tracks.where(field(Track::name).eq(%s))|"x"|7
      tracks.where(field(Track::name).equalTo(field(%s)))|Track::composer|Track::plays
      tracks.where(field(Track::name).equalTo(field(%s)))|Track::composer|Album::title
      tracks.where(field(%s).isNull())|Track::id|Album::id
      tracks.where(field(Track::album).then(%s).eq("x"))|Album::title|Track::name
      tracks.where(lower(field(%s)).isNull())|Track::name|Track::plays
      tracks.where(Condition.ifPresent(%s, field(Track::name)::eq))|"x"|7
      tracks.orderBy(sum(field(%s)).asc())|Track::plays|Track::name
      tracks.update(field(Track::name).setTo(field(%s)))|Track::composer|Track::id
      tracks.update(field(Track::name).set(%s))|null|7
      albums.select(Card.class).with(%s, count(Album::tracks))|Card::tracks|Card::title
      albums.select(Card.class).with(Card::title, field(%s))|Album::title|Track::name
      albums.where(any(Album::tracks, field(%s).isNull()).eq(true))|Track::id|Album::id
      """)
  void aWrongTypeOrAFieldOfAnotherClassDoesNotCompile(String call, String right, String wrong) {
    assertThat(errors(call.formatted(right))).isEmpty();
    assertThat(errors(call.formatted(wrong))).isNotEmpty();
  }

  private List<Diagnostic<? extends JavaFileObject>> errors(String statement) {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("string:///Program.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return PROGRAM.formatted(statement);
          }
        };
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    ToolProvider.getSystemJavaCompiler()
        .getTask(
            null,
            null,
            found,
            List.of("-proc:none", "-d", classes.toString()),
            null,
            List.of(source))
        .call();
    return found.getDiagnostics().stream()
        .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
        .toList();
  }
}

package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.dialect.Fault;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.Rejected;
import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.h2.api.ErrorCode;
import org.h2.api.Trigger;
import org.h2.message.DbException;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Which of H2's errors are a row's fault, and that none of them shows a value. */
@NullUnmarked
public class H2FaultsTest extends Fixture {
  record Note(Long id, String body) {}

  H2FaultsTest() {
    super(new H2Backend());
  }

  /** An SQL function that fails in the way that is named, if one is. */
  public static long fail(String kind, long id) throws SQLException {
    return switch (kind) {
      case "stateless" -> throw new SQLException("secret");
      case "own" -> throw new SQLException("secret", "U0001", ErrorCode.SYNTAX_ERROR_1);
      case "posing" -> throw new SQLException("secret", "42000", ErrorCode.SYNTAX_ERROR_1);
      case "unchecked" -> throw new IllegalArgumentException("secret");
      case "full" -> throw new SQLException("secret", "53100");
      case "linkage" -> throw new NoClassDefFoundError("secret");
      case "assertion" -> throw new AssertionError("secret");
      default -> id;
    };
  }

  /** Fails as a note's body says. */
  public static final class Guard implements Trigger {
    @Override
    public void fire(Connection connection, Object[] before, Object[] after) throws SQLException {
      fail((String) after[1], 0);
    }
  }

  private Flux<LoadProgress> load(List<Rejected<Note>> rejected, String... bodies) {
    Store<Note, Long> notes = create(Note.class, Long.class);
    execute(
        "create trigger if not exists guard before insert on note for each row call '"
            + Guard.class.getName()
            + "'");
    return notes.load(
        Flux.just(bodies).map(body -> new Note(null, body)),
        LoadOptions.<Note>insert()
            .rejectUpTo(10, row -> Mono.fromRunnable(() -> rejected.add(row))));
  }

  @Test
  void aRowThatATriggerRefusesIsRejected() {
    List<Rejected<Note>> rejected = new CopyOnWriteArrayList<>();
    await(load(rejected, "good", "stateless", "own", "good", "unchecked"));
    assertThat(rejected).extracting(Rejected::position).containsExactly(1L, 2L, 4L);
    assertThat(rejected)
        .extracting(row -> row.reason().getMessage())
        .allMatch(message -> message.contains("trigger") && !message.contains("secret"));
  }

  @Test
  void aTriggerThatCannotWorkStopsALoad() {
    List<Rejected<Note>> rejected = new CopyOnWriteArrayList<>();
    failure(LoadFailedException.class, load(rejected, "good", "full"));
    failure(LoadFailedException.class, load(rejected, "good", "linkage"));
    assertThat(rejected).isEmpty();
  }

  @Test
  void aValueThatIsTakenForANameOrForSqlIsNotShown() {
    execute("create alias fail for 'dev.sluice.h2.H2FaultsTest.fail'");
    for (String sql :
        List.of(
            "execute immediate :v",
            "select disk_space_used(:v)",
            "select nextval(:v, 'a')",
            "select signal('42000', :v)",
            "select signal('0', :v)",
            "select signal(:v, 'a')",
            "select fail('posing', length(:v))")) {
      Throwable error = catchThrowable(() -> await(db.sql(sql).bind("v", "secret").execute()));
      assertThat(error).as(sql).isInstanceOf(SluiceException.class);
      assertThat(error.getMessage()).as(sql).doesNotContainIgnoringCase("secret");
    }
  }

  @Test
  void ofAllErrorCodesOnlyTheseAreARowsFault() throws IllegalAccessException {
    Set<Fault.Type> ofARow =
        Set.of(Fault.Type.BAD_VALUE, Fault.Type.CONSTRAINT, Fault.Type.DUPLICATE_KEY);
    List<Integer> blamed = new ArrayList<>();
    for (Field constant : ErrorCode.class.getFields()) {
      int code = constant.getInt(null);
      if (ofARow.contains(H2Faults.classify(DbException.get(code, "a", "b", "c")).type())) {
        blamed.add(code);
      }
    }
    assertThat(blamed)
        .containsExactlyInAnyOrder(
            22001, 22003, 22004, 22007, 22012, 22013, 22018, 22025, 22030, 22034, 22035, 23502,
            23503, 23505, 23506, 23507, 23513, 23514, 90003, 90004, 90008, 90010, 90014, 90026,
            90027, 90044, 90053, 90056, 90095, 90105, 90142);
  }
}

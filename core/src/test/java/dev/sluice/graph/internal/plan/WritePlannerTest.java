package dev.sluice.graph.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Unique;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class WritePlannerTest {
  record Team(
      Long id,
      @Unique String name,
      Long captainId,
      @BelongsTo Player captain,
      @HasMany List<Player> players) {}

  record Player(Long id, Long teamId) {}

  record Seat(Long id, @Unique int place) {}

  record Twin(Long id, @Column(required = true) Long otherId, @BelongsTo Twin other) {}

  private static final Model<Team> TEAM = Mappings.standard().model(Team.class);
  private static final Model<Player> PLAYER = Mappings.standard().model(Player.class);

  private final List<RowChange> rows = new ArrayList<>();

  @Test
  void aParentIsInsertedBeforeItsChildrenAndDeletedAfterThem() {
    insert(new Player(1L, 7L));
    delete(team(8L, "old", null));
    insert(new Player(2L, 7L));
    insert(team(7L, "new", null));
    delete(new Player(3L, 8L));

    assertThat(plan())
        .containsExactly(
            "DELETE Player x1", "DELETE Team x1", "INSERT Team x1", "INSERT Player x2");
  }

  @Test
  void aChildMovesAfterItsNewParentComesAndBeforeItsOldOneGoes() {
    delete(team(1L, "old", null));
    update(new Player(5L, 1L), new Player(5L, 2L));
    insert(team(2L, "new", null));

    assertThat(plan())
        .containsExactly("INSERT Team x1", "UPDATE Player [teamId] x1", "DELETE Team x1");
  }

  @Test
  void aUniqueValueIsFreedBeforeItIsTakenEvenInAnotherCase() {
    insert(team(2L, "RED ", null));
    delete(team(1L, "red", null)).rank = 9;

    assertThat(plan()).containsExactly("DELETE Team x1", "INSERT Team x1");
  }

  @Test
  void swappedValuesPassThroughNull() {
    update(team(1L, "red", null), team(1L, "blue", null));
    update(team(2L, "blue", null), team(2L, "red", null));

    assertThat(plan()).containsExactly("CLEAR Team [name] x2", "UPDATE Team [name] x2");
  }

  @Test
  void aSwapOfRequiredValuesIsOneBatchForTheDatabaseToJudge() {
    update(new Seat(1L, 1), new Seat(1L, 2));
    update(new Seat(2L, 2), new Seat(2L, 1));

    assertThat(plan()).containsExactly("UPDATE Seat [place] x2");
  }

  @Test
  void anyNumberOfRingsIsOpenedAtOnceAndNotAtTheOwnersKey() {
    for (int i = 0; i < 1000; i++) {
      RowChange team = insert(team(null, null, null));
      RowChange captain = insert(new Player(null, null));
      captain.refer(List.of(PLAYER.property("teamId")), team, TEAM.key());
      team.refer(List.of(TEAM.property("captainId")), captain, PLAYER.key());
    }

    assertThat(plan())
        .containsExactly("INSERT Team x1000", "INSERT Player x1000", "FILL Team [captainId] x1000");
  }

  @Test
  void aRingIsOpenedBeforeItIsDeleted() {
    delete(team(1L, "red", 5L));
    delete(new Player(5L, 1L));

    assertThat(plan())
        .containsExactly("CLEAR Team [captainId] x1", "DELETE Player x1", "DELETE Team x1");
  }

  @Test
  void aRingOfNewRowsWithNoNullableColumnIsRefused() {
    RowChange one = insert(new Twin(null, null, null));
    RowChange other = insert(new Twin(null, null, null));
    List<Property> reference = List.of(one.model.property("otherId"));
    one.refer(reference, other, one.model.key());
    other.refer(reference, one, one.model.key());

    assertThatThrownBy(this::plan)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("nullable");
  }

  @Test
  void aRowThatHasNotChangedIsNotWritten() {
    update(team(1L, "red", null), team(1L, "red", null));

    assertThat(plan()).isEmpty();
  }

  private List<String> plan() {
    return WritePlanner.plan(rows, Set.of()).stream()
        .map(
            step ->
                step.kind()
                    + " "
                    + step.model()
                    + (step.columns().isEmpty()
                        ? ""
                        : " " + step.columns().stream().map(Property::name).toList())
                    + " x"
                    + step.writes().size())
        .toList();
  }

  private RowChange insert(Object object) {
    RowChange row = new RowChange(Mappings.standard().model(object.getClass()), object);
    rows.add(row);
    return row;
  }

  private RowChange update(Object before, Object after) {
    RowChange row = insert(after);
    return row.storedAs(row.model.stored(before));
  }

  private RowChange delete(Object object) {
    RowChange row = update(object, object);
    row.delete();
    return row;
  }

  private static Team team(Long id, String name, Long captainId) {
    return new Team(id, name, captainId, null, null);
  }
}

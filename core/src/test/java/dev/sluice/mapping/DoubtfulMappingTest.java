package dev.sluice.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.MappingException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class DoubtfulMappingTest {
  record Film(Long id, Long fanId, Long criticId) {}

  record Fan(Long id, @ManyToMany List<Film> likes, @ManyToMany List<Film> dislikes) {}

  record Follower(
      Long id,
      @ManyToMany List<Film> likes,
      @ManyToMany("dislikes") List<Film> dislikes,
      @ManyToMany(from = "one", to = "other") List<Follower> follows,
      @ManyToMany(from = "other", to = "one") List<Follower> followedBy) {}

  @Test
  void twoListsShareALinkTableOnlyAsEachOthersWayBack() {
    refused(
        Fan.class,
        "Fan.likes and Fan.dislikes",
        "link table fan_film",
        "@ManyToMany(\"dislikes\")");
    assertThat(relations(Follower.class)).hasSize(4);
  }

  record Critic(Long id, @HasMany List<Film> praised, @HasOne Film panned) {}

  record Remake(Long id, Long filmId, @BelongsTo Film original, @BelongsTo Film sequel) {}

  record Twice(Long id, @HasMany("fanId") List<Film> all, @HasMany("fanId") List<Film> again) {}

  record Node(Long id, Long nodeId, @BelongsTo Node parent, @HasMany List<Node> children) {}

  @Test
  void twoRelationsShareAForeignKeyOnlyIfBothNameIt() {
    refused(Critic.class, "Critic.praised and Critic.panned", "Film.criticId");
    refused(Remake.class, "Remake.original and Remake.sequel", "Remake.filmId");
    assertThat(relations(Twice.class)).hasSize(2);
    assertThat(relations(Node.class)).hasSize(2);
  }

  record Country(@Id String code, @HasMany List<City> cities) {}

  record State(@Id String code, @HasOne City capital) {}

  record City(@Id String code, @BelongsTo Region region) {}

  record Region(@Id String code, @HasOne("code") City seat, @HasMany List<Census> counts) {}

  record Census(@Id String code, @Id int year) {}

  record Member(@Id Long memberId, @HasOne Profile profile) {}

  record Profile(@Id Long memberId, @BelongsTo Member owner) {}

  @Test
  void aClassesOwnKeyIsNotTakenForAForeignKey() {
    refused(Country.class, "City.code", "countryCode");
    refused(State.class, "City.code", "stateCode");
    refused(City.class, "City.code", "regionCode");
    assertThat(relations(Region.class)).hasSize(2);
    assertThat(relations(Member.class)).hasSize(1);
    assertThat(relations(Profile.class)).hasSize(1);
  }

  @Inheritance
  sealed interface Fee {}

  record Whole(Long id, @Column(precision = 9) BigDecimal sum) implements Fee {}

  record Exact(Long id, @Column(precision = 9, scale = 2) BigDecimal sum) implements Fee {}

  @Inheritance
  sealed interface Login {}

  record Guest(Long id, String name) implements Login {}

  record Regular(Long id, @Unique String name) implements Login {}

  @Inheritance
  sealed interface Viewer {}

  record Keen(Long id, @HasMany("fanId") List<Film> films) implements Viewer {}

  record Paid(Long id, @HasMany("criticId") List<Film> films) implements Viewer {}

  @Test
  void theClassesOfAHierarchyDeclareWhatTheyShareAlike() {
    refused(Fee.class, "Whole.sum and Exact.sum", "scale");
    refused(Login.class, "unique in another class, but not in Guest");
    refused(Viewer.class, "Keen and Paid declare the relation films differently");
  }

  @Inheritance
  sealed interface Shape {
    @Version
    Long revision();

    @Column(length = 5)
    String label();

    @HasMany("fanId")
    List<Film> films();
  }

  record Dot(Long id, Long revision, String label, List<Film> films) implements Shape {}

  record Ring(Long id, Long revision, String label, List<Film> films) implements Shape {}

  interface Counted {
    @Version
    default Long count() {
      return 0L;
    }
  }

  record Uncounted(Long id) implements Counted {}

  @Test
  void anAnnotationOnAnInterfacesAccessorHoldsForItsClasses() {
    Model<Shape> model = Mappings.standard().model(Shape.class);
    assertThat(model.version()).contains(model.property("revision"));
    assertThat(model.property("label").column().type().length()).isEqualTo(5);
    assertThat(model.relations()).map(Relation::name).containsExactly("films");
    refused(Uncounted.class, "Counted.count()", "no property of that name");
  }

  private static List<Relation> relations(Class<?> type) {
    return Mappings.standard().model(type).relations();
  }

  private static void refused(Class<?> type, String... words) {
    assertThatThrownBy(() -> relations(type))
        .isInstanceOf(MappingException.class)
        .hasMessageContainingAll(words);
  }
}

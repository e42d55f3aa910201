package dev.sluice.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class AssignTest {
  static final class Place {
    String city = "Oslo";
    List<String> streets = new ArrayList<>(List.of("High"));
  }

  record Span(int days, List<Integer> stops) {}

  static final class Trip {
    Long id;
    List<String> tags = new ArrayList<>(List.of("cold"));
    byte[] photo = {1};
    @Embedded Place place = new Place();
    @Embedded Span span = new Span(1, new ArrayList<>(List.of(4)));
  }

  private final Model<Trip> model = Mappings.standard().model(Trip.class);
  private final Trip held = new Trip();
  private final Trip wanted = model.build(model.stored(held), held);

  @Test
  void whatIsStoredAlikeIsLeftAlone() {
    Trip before = model.copy(held, Map.of());
    Place place = held.place;
    wanted.id = 5L;
    assertThat(model.assign(held, wanted)).isSameAs(held);
    assertThat(held.id).isEqualTo(5);
    assertThat(held.tags).isSameAs(before.tags).isNotSameAs(wanted.tags);
    assertThat(held.photo).isSameAs(before.photo);
    assertThat(held.place).isSameAs(place);
    assertThat(held.span).isSameAs(before.span);
  }

  @Test
  void anEmbeddedValueKeepsAllThatDoesNotChange() {
    Place place = held.place;
    List<String> streets = place.streets;
    List<Integer> stops = held.span.stops();
    wanted.place.city = "Bergen";
    wanted.span = new Span(2, List.of(4));
    wanted.tags = List.of("wet");
    model.assign(held, wanted);
    assertThat(held.place).isSameAs(place);
    assertThat(place.city).isEqualTo("Bergen");
    assertThat(place.streets).isSameAs(streets);
    assertThat(held.span.days()).isEqualTo(2);
    assertThat(held.span.stops()).isSameAs(stops);
    assertThat(held.tags).containsExactly("wet");
  }

  @Test
  void anEmbeddedValueMayComeAndGo() {
    wanted.place = null;
    assertThat(model.assign(held, wanted).place).isNull();
    assertThat(model.assign(held, new Trip()).place.city).isEqualTo("Oslo");
  }
}

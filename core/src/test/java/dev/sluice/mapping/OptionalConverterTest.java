package dev.sluice.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
@SuppressWarnings("NullOptional") // A converter is never given null, which is stored as it is.
class OptionalConverterTest {
  record Guest(Long id, Optional<String> nick) {}

  static class Visitor {
    Long id;
    private Optional<String> nick;

    Optional<String> getNick() {
      return nick;
    }

    void setNick(String nick) {
      this.nick = Optional.ofNullable(nick);
    }
  }

  private static final Converter<?, ?> BRACKETS =
      Converter.of(
          Optional.class,
          String.class,
          nick -> "<" + ((Optional<?>) nick).map(String::valueOf).orElse("") + ">",
          text -> Optional.of(text.replaceAll("[<>]", "")).filter(nick -> !nick.isEmpty()));

  @Test
  void aConverterInCodeIsGivenTheOptionalItself() {
    Mapping<Guest> own = Mapping.of(Guest.class).property("nick", nick -> nick.converter(BRACKETS));
    for (Mappings mappings :
        List.of(Mappings.standard().with(BRACKETS), Mappings.standard().with(own))) {
      Model<Guest> model = mappings.model(Guest.class);
      assertRoundTrip(model, new Guest(1L, Optional.of("al")), "<al>");
      assertRoundTrip(model, new Guest(1L, Optional.empty()), "<>");
      assertRoundTrip(model, new Guest(1L, null), null);
    }
  }

  @Test
  void aSetterMayTakeWhatTheOptionalHolds() {
    Model<Visitor> model = Mappings.standard().with(BRACKETS).model(Visitor.class);
    Visitor visitor = model.build(new Object[] {1L, "<al>"}, null);
    assertThat(visitor.getNick()).contains("al");
    assertThat(model.stored(visitor)).containsExactly(1L, "<al>");
  }

  @Test
  void jsonInCodeIsGivenTheOptionalItself() {
    Mappings mappings =
        Mappings.standard()
            .with(JsonCodec.of(Object::toString, (json, type) -> Optional.empty()))
            .with(Mapping.of(Guest.class).property("nick", PropertyOptions::json));
    assertRoundTrip(mappings.model(Guest.class), new Guest(1L, Optional.empty()), "Optional.empty");
  }

  @Test
  void aPropertysConverterOfTheContentComesBeforeOneForEveryOptional() {
    Converter<String, String> marked =
        Converter.of(String.class, String.class, nick -> "@" + nick, text -> text.substring(1));
    Mappings mappings =
        Mappings.standard()
            .with(BRACKETS)
            .with(Mapping.of(Guest.class).property("nick", nick -> nick.converter(marked)));
    assertRoundTrip(mappings.model(Guest.class), new Guest(1L, Optional.of("al")), "@al");
  }

  private static void assertRoundTrip(Model<Guest> model, Guest guest, String stored) {
    assertThat(model.stored(guest)).containsExactly(1L, stored);
    assertThat(model.build(new Object[] {1L, stored}, null)).isEqualTo(guest);
  }
}

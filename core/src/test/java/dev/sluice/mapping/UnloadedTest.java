package dev.sluice.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.MappingException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class UnloadedTest {
  record Item(Long id, Long ownerId) {}

  static final class Initialised {
    Long id;
    Long itemId;

    @HasMany("ownerId")
    final List<Item> items = new ArrayList<>();

    @BelongsTo Item item = new Item(0L, 0L);

    Item getItem() {
      return item;
    }

    void setItem(Item other) {
      item = other;
      itemId = other == null ? null : other.id();
    }
  }

  @Test
  void initialisersAreTakenAwayWithoutDisturbingTheForeignKey() {
    Model<Initialised> model = Mappings.standard().model(Initialised.class);
    Initialised read = model.build(new Object[] {1L, 7L}, null);
    for (Initialised each :
        List.of(read, model.copy(read, Map.of()), model.build(new Object[] {1L, 7L}, read))) {
      assertThat(each.items).isNull();
      assertThat(each.item).isNull();
      assertThat(each.itemId).isEqualTo(7);
      assertThat(model.relations()).allMatch(relation -> relation.canBeUnloaded(each));
    }
  }

  record Defaulting(Long id, @HasMany("ownerId") List<Item> items) {
    Defaulting {
      items = items == null ? List.of() : items;
    }
  }

  record Copying(Long id, @HasMany("ownerId") List<Item> items, @ManyToMany List<Item> others) {
    Copying {
      items = List.copyOf(items);
      if (id < 0) {
        throw new IllegalArgumentException();
      }
    }
  }

  record CopyingAccessor(Long id, @HasMany("ownerId") List<Item> items) {
    @Override
    public List<Item> items() {
      return List.copyOf(items);
    }
  }

  static class Plain {
    Long id;

    @HasMany("ownerId")
    List<Item> items = new ArrayList<>();
  }

  static final class CopyingSetter extends Plain {
    List<Item> getItems() {
      return items;
    }

    void setItems(List<Item> others) {
      items = new ArrayList<>(others);
    }
  }

  static final class GuardingGetter extends Plain {
    List<Item> getItems() {
      return Collections.unmodifiableList(items);
    }

    void setItems(List<Item> others) {
      items = others;
    }
  }

  static final class FillingGetter extends Plain {
    List<Item> getItems() {
      items = items == null ? new ArrayList<>() : items;
      return items;
    }
  }

  @Test
  void aClassThatCannotHoldNullIsReadAndSaysSo() {
    for (Class<?> type :
        List.of(
            Defaulting.class,
            Copying.class,
            CopyingAccessor.class,
            CopyingSetter.class,
            GuardingGetter.class,
            FillingGetter.class)) {
      Model<?> model = Mappings.standard().model(type);
      Relation items = model.relation("items");
      Object read = model.build(new Object[] {1L}, null);
      Object loaded = model.copy(read, Map.of("items", List.of(new Item(2L, 1L))));
      assertThat(items.get(read)).as("%s", type).isNullOrEmpty();
      assertThat(items.get(loaded)).as("%s", type).hasSize(1);
      assertThat(items.canBeUnloaded(read)).as("%s", type).isFalse();
      assertThat(items.canBeUnloaded(loaded)).as("%s", type).isFalse();
    }
  }

  @Test
  void onlyTheListThatIsRefusedIsEmptyAndOtherRefusalsStand() {
    Model<Copying> model = Mappings.standard().with(Mapping.of(Copying.class)).model(Copying.class);
    assertThatThrownBy(() -> model.build(new Object[] {-1L}, null))
        .isInstanceOf(MappingException.class);
    Copying read = model.build(new Object[] {1L}, null);
    assertThat(read).isEqualTo(new Copying(1L, List.of(), null));
    assertThat(model.relation("others").canBeUnloaded(read)).isTrue();
    assertThat(Outline.of(Copying.class, Mappings.standard()).build(new Object[] {1L, null, null}))
        .isEqualTo(read);
  }
}

package dev.sluice.postgresql;

import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.coalesce;
import static dev.sluice.query.Expressions.concat;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.length;
import static dev.sluice.query.Expressions.lower;
import static dev.sluice.query.Expressions.matches;
import static dev.sluice.query.Expressions.max;
import static dev.sluice.query.Expressions.over;
import static dev.sluice.query.Expressions.scalar;
import static dev.sluice.query.Expressions.sum;
import static dev.sluice.query.Expressions.upper;
import static dev.sluice.query.Expressions.value;
import static dev.sluice.query.Field.field;

import dev.sluice.postgresql.Music.Album;
import dev.sluice.postgresql.Music.Artist;
import dev.sluice.postgresql.Music.Genre;
import dev.sluice.postgresql.Music.InvoiceLine;
import dev.sluice.postgresql.Music.Playlist;
import dev.sluice.postgresql.Music.Track;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes random fields and conditions of a track, each with its meaning in Java. */
final class TrackTerms {
  record Value<V extends Comparable<V>>(Field<Track, V> field, Function<Track, V> in) {}

  /** Its meaning is null where SQL's is unknown. An absent one has none. */
  record Test(Condition<Track> condition, Function<Track, Boolean> on) {
    boolean holds(Track track) {
      return on == null || Boolean.TRUE.equals(on.apply(track));
    }
  }

  private final Random random;
  private final List<Track> tracks;

  TrackTerms(Random random, List<Track> tracks) {
    this.random = random;
    this.tracks = tracks;
  }

  Value<?> anyValue() {
    return switch (random.nextInt(7)) {
      case 0, 1, 2 -> number(2);
      case 3, 4, 5 -> text(2);
      default -> {
        Test test = test(0);
        yield new Value<>(matches(test.condition), test::holds);
      }
    };
  }

  Value<Long> number(int depth) {
    int some = 1 + random.nextInt(400);
    return switch (random.nextInt(depth == 0 ? 9 : 15)) {
      case 0 -> whole(field(Track::milliseconds), Track::milliseconds);
      case 1 -> whole(field(Track::genreId), Track::genreId);
      case 2 -> whole(field(Track::albumId), Track::albumId);
      case 3 ->
          whole(field(Track::album).then(Album::artistId), t -> along(t.album(), Album::artistId));
      case 4 -> new Value<>(count(Track::playlists), t -> (long) t.playlists().size());
      case 5 ->
          new Value<>(
              count(Track::sales, field(InvoiceLine::invoiceId).gt(some)),
              t -> t.sales().stream().filter(sale -> sale.invoiceId() > some).count());
      case 6 ->
          whole(
              over(Track::playlists, max(field(Playlist::playlistId))),
              t ->
                  t.playlists().stream()
                      .map(Playlist::playlistId)
                      .max(Integer::compare)
                      .orElse(null));
      case 7 ->
          whole(
              over(Track::sales, sum(field(InvoiceLine::quantity))),
              t -> t.sales().stream().mapToInt(InvoiceLine::quantity).sum());
      case 8 -> whole(field(Track::unitPrice).times(100), t -> t.unitPrice().movePointRight(2));
      case 9 -> {
        Value<String> text = text(depth - 1);
        yield whole(length(text.field), t -> along(text.in.apply(t), String::length));
      }
      case 10 -> {
        Value<Long> inner = number(depth - 1);
        yield new Value<>(
            coalesce(inner.field, -1L), t -> Objects.requireNonNullElse(inner.in.apply(t), -1L));
      }
      case 11 -> {
        Value<Long> inner = number(depth - 1);
        yield new Value<>(inner.field.times(some), t -> along(inner.in.apply(t), n -> n * some));
      }
      case 12 ->
          whole(
              field(Track::bytes).minus(5_000_000).dividedBy(some * 10_000),
              t -> along(t.bytes(), n -> (n - 5_000_000) / (some * 10_000)));
      case 13 -> {
        Value<Long> left = number(depth - 1);
        Value<Long> right = number(depth - 1);
        yield new Value<>(left.field.minus(right.field), both(left, right, (a, b) -> a - b));
      }
      default -> {
        Integer longest =
            tracks.stream()
                .filter(t -> Objects.equals(t.albumId(), some))
                .map(Track::milliseconds)
                .max(Integer::compare)
                .orElse(null);
        yield whole(
            field(Track::milliseconds)
                .plus(
                    scalar(max(field(Track::milliseconds)).where(field(Track::albumId).eq(some)))),
            t -> along(longest, n -> n + t.milliseconds()));
      }
    };
  }

  Value<String> text(int depth) {
    Value<String> genre =
        new Value<>(field(Track::genre).then(Genre::name), t -> along(t.genre(), Genre::name));
    return switch (random.nextInt(depth == 0 ? 7 : 9)) {
      case 0 -> new Value<>(field(Track::name), Track::name);
      case 1 -> new Value<>(field(Track::composer), Track::composer);
      case 2 ->
          new Value<>(field(Track::album).then(Album::title), t -> along(t.album(), Album::title));
      case 3 ->
          new Value<>(
              field(Track::album).then(Album::artist).then(Artist::name),
              t -> along(t.album(), album -> album.artist().name()));
      case 4 -> genre;
      case 5 ->
          new Value<>(
              lower(genre.field),
              t -> along(genre.in.apply(t), name -> name.toLowerCase(Locale.ROOT)));
      case 6 ->
          new Value<>(
              upper(genre.field),
              t -> along(genre.in.apply(t), name -> name.toUpperCase(Locale.ROOT)));
      case 7 -> {
        Value<String> first = text(depth - 1);
        Value<String> other = text(depth - 1);
        yield new Value<>(
            coalesce(first.field, other.field),
            t -> first.in.apply(t) != null ? first.in.apply(t) : other.in.apply(t));
      }
      default -> {
        Value<String> first = text(depth - 1);
        Value<String> second = text(depth - 1);
        yield new Value<>(
            concat(concat(first.field, value("'/")), second.field),
            both(first, second, (a, b) -> a + "'/" + b));
      }
    };
  }

  Test test(int depth) {
    int some = 1 + random.nextInt(18);
    return switch (random.nextInt(depth == 0 ? 11 : 17)) {
      case 0, 1 -> compared(number(1));
      case 2 -> compared(text(1));
      case 3 -> {
        Value<Long> left = number(1);
        Value<Long> right = number(1);
        yield random.nextBoolean()
            ? new Test(left.field.lessThan(right.field), both(left, right, (a, b) -> a < b))
            : new Test(
                left.field.notEqualTo(right.field), both(left, right, (a, b) -> !a.equals(b)));
      }
      case 4 -> {
        Value<?> value = random.nextBoolean() ? text(1) : number(1);
        yield new Test(value.field.isNull(), t -> value.in.apply(t) == null);
      }
      case 5 -> {
        Value<String> text = text(1);
        String part = List.of("a", "ck", "e ", "%", "'").get(some % 5);
        yield new Test(
            text.field.contains(part), t -> along(text.in.apply(t), whole -> whole.contains(part)));
      }
      case 6 ->
          new Test(
              Condition.anyOf(Track::playlists, field(Playlist::playlistId).eq(some)),
              t -> t.playlists().stream().anyMatch(list -> list.playlistId() == some));
      case 7 ->
          new Test(
              any(Track::sales, field(InvoiceLine::invoiceId).lt(some * 20)).eq(false),
              t -> t.sales().stream().noneMatch(sale -> sale.invoiceId() < some * 20));
      case 8 ->
          new Test(
              Condition.whose(
                  Track::album,
                  Condition.<Album>sql("t.artist_id < :id", Map.of("id", some * 10))
                      .and(field(Album::artist).then(Artist::name).ge("C"))),
              t ->
                  t.album() != null
                      && t.album().artistId() < some * 10
                      && t.album().artist().name().compareTo("C") >= 0);
      case 9 -> {
        Value<Long> number = number(1);
        List<Long> values =
            Stream.generate(() -> sample(number)).limit(some % 4).filter(Objects::nonNull).toList();
        yield new Test(
            number.field.in(values),
            t -> values.isEmpty() ? Boolean.FALSE : along(number.in.apply(t), values::contains));
      }
      case 10 -> new Test(Condition.ifPresent(null, field(Track::name)::eq), null);
      case 11, 12 -> {
        Test inner = test(depth - 1);
        yield new Test(
            inner.condition.not(),
            inner.on == null ? null : t -> along(inner.on.apply(t), holds -> !holds));
      }
      default -> joined(test(depth - 1), test(depth - 1), random.nextBoolean());
    };
  }

  private static Test joined(Test left, Test right, boolean all) {
    Condition<Track> condition =
        all ? left.condition.and(right.condition) : left.condition.or(right.condition);
    if (left.on == null || right.on == null) {
      return new Test(condition, left.on == null ? right.on : left.on);
    }
    return new Test(
        condition,
        t -> {
          List<Boolean> both = Arrays.asList(left.on.apply(t), right.on.apply(t));
          return both.contains(!all)
              ? Boolean.valueOf(!all)
              : both.contains(null) ? null : Boolean.valueOf(all);
        });
  }

  private <V extends Comparable<V>> Test compared(Value<V> value) {
    V bound = sample(value);
    if (bound == null) {
      return new Test(value.field.isNotNull(), t -> value.in.apply(t) != null);
    }
    int kind = random.nextInt(4);
    Field<Track, V> field = value.field;
    return new Test(
        Condition.ifPresent(
            bound,
            List.<Function<V, Condition<Track>>>of(field::eq, field::ne, field::lt, field::ge)
                .get(kind)),
        t ->
            along(
                along(value.in.apply(t), own -> own.compareTo(bound)),
                sign -> List.of(sign == 0, sign != 0, sign < 0, sign >= 0).get(kind)));
  }

  private <V extends Comparable<V>> V sample(Value<V> value) {
    return value.in.apply(tracks.get(random.nextInt(tracks.size())));
  }

  private static Value<Long> whole(
      Field<Track, ? extends Number> field, Function<Track, ? extends Number> in) {
    return new Value<>(field.as(Long.class), t -> along(in.apply(t), Number::longValue));
  }

  private static <V extends Comparable<V>, R> Function<Track, R> both(
      Value<V> left, Value<V> right, BiFunction<V, V, R> join) {
    return t -> along(left.in.apply(t), a -> along(right.in.apply(t), b -> join.apply(a, b)));
  }

  private static <A, B> B along(A from, Function<A, B> step) {
    return from == null ? null : step.apply(from);
  }
}

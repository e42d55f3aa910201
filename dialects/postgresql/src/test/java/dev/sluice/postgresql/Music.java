package dev.sluice.postgresql;

import static java.util.stream.Collectors.groupingBy;

import dev.sluice.Database;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullUnmarked;

/** The music of Chinook with its relations, and the same rows joined in memory. */
@NullUnmarked
final class Music {
  record Genre(@Id Integer genreId, String name) {}

  record Artist(@Id Integer artistId, String name) {}

  record Album(
      @Id Integer albumId,
      String title,
      Integer artistId,
      @BelongsTo Artist artist,
      @HasMany List<Track> tracks) {}

  record Track(
      @Id Integer trackId,
      String name,
      Integer albumId,
      Integer genreId,
      String composer,
      int milliseconds,
      Integer bytes,
      @Column(precision = 10, scale = 2) BigDecimal unitPrice,
      @BelongsTo Album album,
      @BelongsTo Genre genre,
      @HasMany List<InvoiceLine> sales,
      @ManyToMany("playlist_track") List<Playlist> playlists) {}

  record InvoiceLine(@Id Integer invoiceLineId, int invoiceId, Integer trackId, int quantity) {}

  record Playlist(@Id Integer playlistId, String name) {}

  record PlaylistTrack(@Id int playlistId, @Id int trackId) {}

  /** In the order of their keys, with all relations. */
  final List<Track> tracks;

  Music(Database db) {
    Map<Integer, Artist> artists = index(rows(db, Artist.class), Artist::artistId);
    Map<Integer, Genre> genres = index(rows(db, Genre.class), Genre::genreId);
    Map<Integer, Playlist> playlists = index(rows(db, Playlist.class), Playlist::playlistId);
    Map<Integer, Album> albums =
        index(
            rows(db, Album.class).stream()
                .map(a -> new Album(a.albumId, a.title, a.artistId, artists.get(a.artistId), null))
                .toList(),
            Album::albumId);
    Map<Integer, List<InvoiceLine>> sales =
        rows(db, InvoiceLine.class).stream().collect(groupingBy(InvoiceLine::trackId));
    Map<Integer, List<PlaylistTrack>> links =
        rows(db, PlaylistTrack.class).stream().collect(groupingBy(PlaylistTrack::trackId));
    tracks =
        rows(db, Track.class).stream()
            .sorted(Comparator.comparing(Track::trackId))
            .map(
                t ->
                    new Track(
                        t.trackId,
                        t.name,
                        t.albumId,
                        t.genreId,
                        t.composer,
                        t.milliseconds,
                        t.bytes,
                        t.unitPrice,
                        albums.get(t.albumId),
                        genres.get(t.genreId),
                        sales.getOrDefault(t.trackId, List.of()),
                        links.getOrDefault(t.trackId, List.of()).stream()
                            .map(link -> playlists.get(link.playlistId))
                            .toList()))
            .toList();
  }

  private static <T> List<T> rows(Database db, Class<T> type) {
    return db.store(type).query().all().collectList().block();
  }

  private static <T> Map<Integer, T> index(List<T> rows, Function<T, Integer> key) {
    return new HashMap<>(rows.stream().collect(Collectors.toMap(key, row -> row)));
  }
}

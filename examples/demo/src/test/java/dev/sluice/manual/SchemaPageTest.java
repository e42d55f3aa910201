package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mapping.Column;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.schema.Migration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class SchemaPageTest extends Manual {
  // snippet: schema-mapping
  @Table("album")
  record AlbumV2(
      Long id,
      @Unique @Column(formerly = "title") String name,
      @Column(defaultValue = "0", comment = "Copies in the shop") int stock) {}

  // end snippet

  @Test
  void planAndMigrate() {
    albums.insert(new Album(1L, "Live")).block();
    // snippet: schema-migrate
    Mono<String> script = db.schema().plan(AlbumV2.class).map(Migration::script);
    Mono<Migration> applied = db.schema().migrate(AlbumV2.class);
    // end snippet
    assertThat(script.block())
        .contains("-- safe: rename column title", "-- safe: add column album.stock");
    assertThat(applied.then(db.store(AlbumV2.class).query().one()).block())
        .isEqualTo(new AlbumV2(1L, "Live", 0));
  }
}

package dev.sluice.webflux;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Created;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Unique;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

record Article(
    @Nullable Long id,
    String title,
    String body,
    Long authorId,
    @Created @Nullable Instant written,
    @BelongsTo @Nullable Author author,
    @ManyToMany @Nullable List<Topic> tags,
    @HasMany @Nullable List<Favourite> favourites) {
  record Author(@Nullable Long id, @Unique String name, @Unique String email) {}

  record Topic(@Nullable Long id, @Unique String name) {}

  record Favourite(@Id Long articleId, @Id Long readerId) {}
}

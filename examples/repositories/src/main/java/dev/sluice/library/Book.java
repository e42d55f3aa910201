package dev.sluice.library;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.PersistenceCreator;
import org.springframework.data.annotation.ReadOnlyProperty;
import org.springframework.data.annotation.Transient;
import org.springframework.data.annotation.Version;
import org.springframework.data.relational.core.mapping.Column;
import org.springframework.data.relational.core.mapping.Embedded;
import org.springframework.data.relational.core.mapping.Table;

/** A mutable entity, with a version and auditing. */
@Table("VOLUME")
class Book {
  @Id @Nullable Long number;

  @Column("HEADING")
  String title;

  @Nullable String author;
  int pages;
  boolean lent;
  @Nullable String state;

  @Embedded.Nullable(prefix = "shelf_")
  @Nullable Place place;

  @Version @Nullable Long revision;
  @CreatedDate @Nullable Instant added;
  @LastModifiedDate @Nullable Instant changed;
  @CreatedBy @Nullable String addedBy;
  @LastModifiedBy @Nullable String changedBy;
  @ReadOnlyProperty @Nullable Integer sheets;
  @Transient String note = "unread";

  record Place(@Nullable String room, @Nullable Integer board) {}

  Book(String title) {
    this(title, null, 0);
  }

  @PersistenceCreator
  Book(String title, @Nullable String author, int pages) {
    this.title = title;
    this.author = author;
    this.pages = pages;
  }
}

package dev.sluice.spring;

import dev.sluice.DatabaseBuilder;

/** A bean that has the last word on the settings of the application's database. */
@FunctionalInterface
public interface SluiceCustomizer {
  /** Called once, after properties and other beans have been applied. */
  void customize(DatabaseBuilder builder);
}

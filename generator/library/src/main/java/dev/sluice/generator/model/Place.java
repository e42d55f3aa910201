package dev.sluice.generator.model;

import java.nio.file.Path;

/** A line of a model file. */
record Place(Path file, int line) {
  @Override
  public String toString() {
    return file + ":" + line;
  }
}

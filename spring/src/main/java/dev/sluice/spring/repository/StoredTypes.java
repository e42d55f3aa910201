package dev.sluice.spring.repository;

/** Is told of each class that a repository stores. */
public interface StoredTypes {
  void include(Class<?> type);
}

package dev.sluice.library;

import org.springframework.data.repository.reactive.ReactiveCrudRepository;

interface Readers extends ReactiveCrudRepository<Reader, String> {}

package dev.sluice.library;

import org.springframework.data.repository.reactive.ReactiveCrudRepository;

interface Loans extends ReactiveCrudRepository<Loan, Long> {}

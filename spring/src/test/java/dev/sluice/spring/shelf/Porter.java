package dev.sluice.spring.shelf;

import org.springframework.stereotype.Service;

/** A component that a slice must leave out. */
@Service
class Porter {}

/** One repository interface, on Sluice and on Spring Data R2DBC. */
@NullMarked
package dev.sluice.benchmarks.repositories;

import org.jspecify.annotations.NullMarked;

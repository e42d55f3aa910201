/** The PostgreSQL server that tests and benchmarks start. */
@NullMarked
package dev.sluice.local;

import org.jspecify.annotations.NullMarked;

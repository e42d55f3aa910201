/** The same WebFlux handlers on Sluice and on Spring Data R2DBC, over HTTP on loopback. */
@NullMarked
package dev.sluice.benchmarks.webflux;

import org.jspecify.annotations.NullMarked;

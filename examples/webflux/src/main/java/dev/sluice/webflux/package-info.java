/** A small WebFlux service on Sluice: a catalogue of products, and files. */
@NullMarked
package dev.sluice.webflux;

import org.jspecify.annotations.NullMarked;

/**
 * Sources that are copied into the package of a model that has XML routes. They are compiled here
 * only to be checked.
 */
@NullMarked
package dev.sluice.generator.runtime;

import org.jspecify.annotations.NullMarked;
